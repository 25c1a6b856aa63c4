"""Times cdvr beside its peers on the same inputs, and prints a Markdown table.

Usage: python benches/compare/compare.py [SECTION...]
It needs the packages in requirements.txt, a C compiler, PARI/GP, Singular and gfan.
"""

import itertools
import os
import random
import re
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import families
import peers

ROOT = Path(__file__).parents[2]
PROGRAM = ROOT / "target" / "release" / "cdvr"

ROUNDS = int(os.environ.get("ROUNDS", "3"))

MSOLVE_PRIME = 1073741827
# From the examples in the manual of Singular's hnoether.lib.
CURVES = [
    "y^4 + 2*t^3*y^2 + t^6 + t^5*y",
    "(t^4 - y^6)*(y^2 + t^4)",
    "t^5 + 2*t^3*y - t^2*y^2 + 3*t*y^5 + y^6 - y^7",
]

# The task, the peer, the peer's seconds and ours.
Result = tuple[str, str, float, float]
Results = Iterator[Result]


def command(job: str, field: str, text: str, *flags: str, program: Path = PROGRAM, **variables: str) -> float:
    words = [str(program), job, field, "-", "--time", *flags]
    run = subprocess.run(words, input=text, env=os.environ | variables, capture_output=True, text=True, check=True)
    return float(re.findall(r"time: (\S+) s", run.stderr)[0])


def random_rows(bound: int, size: int) -> peers.Rows:
    return [[random.randrange(bound) for _ in range(size)] for _ in range(size)]


def matrix_text(rows: Iterable[Iterable[object]]) -> str:
    return "[" + ";\n".join(", ".join(map(str, row)) for row in rows) + "]"


def dense(degree: int, variables: int, step: int = 1) -> str:
    """Coefficients of 32 bits, on every monomial up to a degree whose power of x0 the step divides."""
    every = itertools.combinations_with_replacement(range(variables + 1), degree)
    monomials = [one for one in every if one.count(0) % step == 0]
    factors = ["".join(f"*x{i}^{one.count(i)}" for i in sorted(set(one) - {variables})) for one in monomials]
    return "+".join(f"{random.randrange(1, 2**32)}{monomial}" for monomial in factors)


def system_text(equations: list[str]) -> str:
    return ",".join(f"x{index}" for index in range(len(equations))) + "\n0\n" + ",\n".join(equations) + "\n"


def typed(name: str, features: str = "std", bench: str = "matrices") -> float:
    """A row of a benchmark on compile-time fields."""
    build = ["cargo", "bench", "-q", f"--bench={bench}", "--no-default-features", f"--features={features}"]
    report = peers.output(*build, "--", "--output-format=bencher", f"^{name}$")
    return int(re.findall(r"bench: +([\d,]+) ns", report)[0].replace(",", "")) / 1e9


def matrices() -> Results:
    sizes = {(7, 20): [64, 512], (2, 150): [16, 256], (65519, 16): [256], (65519, 150): [64]}
    for (prime, digits), size in [(field, size) for field in sizes for size in sizes[field]]:
        rows, field = random_rows(prime**digits, size), f"Q{prime}:{digits}"
        for task in ("det", "inverse"):
            theirs = peers.flint_matrix(task, rows, prime**digits)
            yield f"{task} {size}×{size}, {field}", "FLINT", theirs, typed(f"{field}/{task} {size}")


def threads() -> Results:
    peers.output("cargo", "build", "-q", "--release", "--features=rayon", "--target-dir=target/rayon")
    program = ROOT / "target" / "rayon" / PROGRAM.relative_to(ROOT / "target")
    entries = "\n".join(",".join(f"{entry}+O(65519^16)" for entry in row) for row in random_rows(65519**16, 256))
    for task, job, field, text, *flags in [
        ("inverse 256×256", "matrix", "Q65519:16", entries, "--print=inverse"),
        ("FGLM, n = 3, δ = 1000", "fglm", "Q65519:16", grevlex_basis(10, 3)),
        ("solve 24,24", "solve", "Q65519:16", system_text([dense(24, 2) + "+O(65519^16)" for _ in range(2)])),
        ("search 22 quadrics", "search", "Q2:20", system_text([dense(2, 22) for _ in range(22)])),
    ]:
        one, two = (command(job, field, text, *flags, program=program, RAYON_NUM_THREADS=count) for count in "12")
        yield f"{task}, {field}", "one thread", one, two


def own_type() -> Results:
    for field in ("Q2:150", "Q7:64", "Q65519:16"):
        usual, direct = (typed(f"{field}/solve 4,4,4", one, bench="solving") for one in ("default", "std"))
        yield f"inexact solve 4,4,4 on its own type, {field}", "the default", usual, direct


def smith() -> Results:
    for prime, digits, size in [(7, 20, 64), (65519, 150, 64)]:
        theirs, field = peers.sage_smith(random_rows(prime**digits, size), prime, digits), f"Q{prime}:{digits}"
        yield f"Smith form {size}×{size}, {field}", "Sage", theirs, typed(f"{field}/Smith form {size}")


def series() -> Results:
    theirs = peers.pari("m = matrix(32, 32, i, j, Ser(vector(32, k, Mod(random(7), 7)), t))", "matdet(m)")
    yield "det 32×32, F7t:32", "PARI/GP", theirs, typed("F7t:32/det 32")


def solving() -> Results:
    cases = [(2, 150, [3] * 3), (2, 150, [4] * 3), (7, 64, [4] * 3), (65519, 16, [2] * 6), (65519, 150, [3] * 3)]
    for prime, digits, degrees in cases:
        text, field = system_text([dense(degree, len(degrees)) for degree in degrees]), f"Q{prime}:{digits}"
        theirs = sum(peers.msolve_then_pari(text, prime, digits))
        yield f"solve {','.join(map(str, degrees))}, {field}", "msolve + PARI", theirs, command("solve", field, text)


def standard() -> Results:
    for (prime, digits), (name, text) in itertools.product([(65519, 16), (7, 20), (2, 150)], families.standard()):
        theirs, field = sum(peers.msolve_then_pari(text, prime, digits)), f"Q{prime}:{digits}"
        yield f"solve {name}, {field}", "msolve + PARI", theirs, command("solve", field, text)


def search() -> Results:
    """The peers cannot be asked for the integral solutions alone."""
    for (prime, digits), (name, text) in itertools.product([(7, 20), (2, 150)], families.standard()):
        theirs, field = sum(peers.msolve_then_pari(text, prime, digits)), f"Q{prime}:{digits}"
        yield f"search {name}, {field}", "msolve + PARI", theirs, command("search", field, text)


def factor() -> Results:
    for name, prime, text in [
        ("x⁹⁶ − 1", 2, "x^96 - 1"),
        ("degree 100", 7, dense(100, 1).replace("x0", "x")),
        ("degree 60", 65519, dense(60, 1).replace("x0", "x")),
        ("three close quadratics", 7, "(x^2 - 2*x + 4)^3 + 7^100"),
        ("a tower of degree 36", 5, "((x^6 + 20*x^3 + 75*x^2 + 100)^2 + 5^6)^3 + 5^23"),
    ]:
        for digits in (20, 100):
            theirs, field = peers.pari(f"f = {text}", f"factorpadic(f, {prime}, {digits})"), f"Q{prime}:{digits}"
            yield f"factor {name}, {field}", "PARI/GP", theirs, command("factor", field, text)


def primes() -> Results:
    text = "x^20 + 3*x^7 - 5*x^2 + x + 11"
    for prime in (101, 19997, 2**61 - 1, 2**64 + 13, 2**127 - 1, 2**255 - 19, 2**521 - 1):
        theirs, ours = peers.pari(f"f = {text}", f"factorpadic(f, {prime}, 2)"), command("factor", f"Q{prime}:2", text)
        yield f"factor degree 20, p of {prime.bit_length()} bits", "PARI/GP", theirs, ours


def polynomials() -> Results:
    for (prime, digits), degree in itertools.product([(7, 20), (2, 150), (65519, 16)], [100, 1000, 4000]):
        for task, theirs in peers.flint_polynomials(degree, prime**digits).items():
            field = f"Q{prime}:{digits}"
            yield f"{task} {degree}, {field}", "FLINT", theirs, typed(f"{field}/{task} {degree}", bench="polynomials")


def counting() -> Results:
    """What counting points rests on, and the example that does it."""
    setup = "m = x^31 + x^3 + 1; f = Pol(vector(31, i, random(2^64)))"
    tasks = ("product", "frobenius", "norm")
    product, frobenius, norm = (typed(f"degree 31/{task}", bench="polynomials") for task in tasks)
    yield "norm, degree 31 over Q2:64", "PARI/GP", peers.pari(setup, "polresultant(m, f)"), norm
    yield "prepared Frobenius, degree 31 over Q2:64", "our product", product, frobenius
    report = peers.output("cargo", "run", "-q", "--release", "--example=kedlaya", "--no-default-features", "-Fstd")
    ours = float(re.findall(r"in (\S+) ms", report)[0]) / 1000
    for name, arguments in [("hyperellcharpoly", "Mod(1, 101)*q"), ("hyperellpadicfrobenius", "q, 101, 3")]:
        theirs = peers.pari("q = Polrev([7, 1, -4, 3, 0, 1])", f"{name}({arguments})")
        yield "Kedlaya, genus 2, p = 101", f"PARI/GP's {name}", theirs, ours


def integral() -> Results:
    ours, task = typed("Q2:64/Howell form 256"), "Howell form 256×256 modulo 2^64"
    yield task, "our det", typed("Q2:64/det 256"), ours
    yield task, "PARI/GP", peers.pari("m = matrix(256, 256, i, j, random(2^64))", "mathnfmodid(m, 2^64)"), ours
    for prime in (2, 3, 17):
        quartics = [[random.randint(-99, 99) * prime ** random.randrange(3) or 1 for _ in range(5)] for _ in range(8)]
        setup = f'install(hyperell_locally_soluble, "lGG"); all = apply(Polrev, {quartics})'
        theirs = peers.pari(setup, f"for(i = 1, 1000, foreach(all, f, hyperell_locally_soluble(f, {prime})))") / 1000
        forms = [" + ".join(f"({term})*x^{power}*z^{4 - power}" for power, term in enumerate(one)) for one in quartics]
        ours = sum(command("point", f"Q{prime}:10", f"y^2 = {form}", "--projective") for form in forms)
        yield f"points of 8 quartics, Q{prime}:10", "PARI/GP", theirs, ours


def tropical() -> Results:
    """Dense forms over Q_2. A peer that has not ended after `peers.PATIENCE` seconds is shown with that time."""
    for degrees, weights in [([2, 2], [1, 0, 2]), ([2, 2, 2], [1, 0, 2, 1]), ([2, 2, 3, 3], [1, 0, 2, 1, 0])]:
        names = [f"x{index}" for index in range(len(weights))]
        monomials = (itertools.combinations_with_replacement(names, degree) for degree in degrees)
        forms = ["+".join("*".join([str(random.randrange(1, 64)), *one]) for one in every) for every in monomials]
        text, order = f"{','.join(names)}\n0\n{','.join(forms)}", f"--order=tropical:{','.join(map(str, weights))}"
        task = f"tropical basis {','.join(map(str, degrees))} in {len(names)} variables, Q2:20"
        ours = command("basis", "Q2:20", text, order)
        yield task, "Singular", peers.singular_tropical(names, forms, weights, 2), ours
        yield task, "gfan", peers.gfan_tropical(names, forms, weights, 2), ours


def sharpest() -> Results:
    for prime, degrees in itertools.product([2, 65519], [[3, 3, 3], [3, 3, 4], [4, 4, 4]]):
        field, forms = f"Q{prime}:150", [dense(degree, 3) for degree in degrees]
        text = system_text([re.sub(r"(^|\+)(\d+)", rf"\1(\2+O({prime}^150))", one) for one in forms])
        times = [command("basis", field, text, "--order=lex", f"--method={method}") for method in ("auto", "sharpest")]
        yield f"sharpest basis {','.join(map(str, degrees))}, {field}", "the default", times[0], times[1]


def extension() -> Results:
    for peer, times in (("FLINT", peers.flint_qadic()), ("Sage", peers.sage_qadic())):
        for name, theirs in times.items():
            yield f"{name}, Q9:20", peer, theirs, typed(f"Q9:20/{name}")


def grevlex_basis(degree: int, variables: int) -> str:
    """That of a dense system, known to 16 digits."""
    text = system_text([dense(degree, variables) + "+O(65519^16)" for _ in range(variables)])
    return peers.output(PROGRAM, "basis", "Q65519:16", "-", "--memory=8192", stdin=text)


def fglm_time(degree: int, variables: int) -> float:
    return command("fglm", "Q65519:16", grevlex_basis(degree, variables), "--memory=8192")


def fglm() -> Results:
    """Against one determinant of size δ, which is the least that a cubic method costs."""
    for degree, variables in [(24, 2), (32, 2), (10, 3), (2, 10)]:
        size = degree**variables
        theirs = peers.flint_matrix("det", random_rows(65519**16, size), 65519**16)
        yield f"FGLM, n = {variables}, δ = {size}, Q65519:16", "FLINT's det", theirs, fglm_time(degree, variables)


def growth() -> Results:
    for variables, low, high in [(2, 16, 64), (3, 6, 16)]:
        small, large = fglm_time(low, variables), fglm_time(high, variables)
        yield f"FGLM, n = {variables}, δ = {low**variables}", f"δ = {high**variables}", large, small


def orders() -> Results:
    """FGLM at small primes, and out of shape position."""
    for name, prime, digits, step in [("dense", 7, 64, 1), ("dense", 2, 150, 1), ("even in x", 65519, 16, 2)]:
        field, text = f"Q{prime}:{digits}", system_text([dense(32, 2, step) for _ in range(2)])
        basis = peers.output(PROGRAM, "basis", field, "-", stdin=text)
        theirs = peers.flint_matrix("det", random_rows(prime**digits, 1024), prime**digits)
        yield f"FGLM, {name}, δ = 1024, {field}", "FLINT's det", theirs, command("fglm", field, basis)
        if step > 1:
            general = command("fglm", field, basis, "--method", "general")
            yield "the same by the general algorithm", "FLINT's det", theirs, general


def bases() -> Results:
    for name in ("Katsura-8", "Katsura-9", "eco-10", "noon-6"):
        text = families.system(name)
        theirs = peers.msolve_modulo(text, MSOLVE_PRIME, "-g", "2")
        yield f"grevlex basis of {name}, Q65519:16", "msolve on 31 bits", theirs, command("basis", "Q65519:16", text)


def clusters() -> Results:
    """Many solutions of cyclic-7 agree modulo 7."""
    text = families.system("cyclic-7")
    theirs = sum(peers.msolve_then_pari(text, 7, 20))
    yield "solve cyclic-7, Q7:20", "msolve + PARI", theirs, command("solve", "Q7:20", text)


def sparse() -> Results:
    """Exact matrices, beside one elimination modulo a prime of 56 bits."""
    laplacian = [[0] * 600 for _ in range(600)]
    for vertex in range(600):
        for other in ((vertex + 1) % 600, random.randrange(600)):
            for one, two in ((vertex, other), (other, vertex)):
                laplacian[one][two] -= 1
                laplacian[one][one] += 1
    edges = list(itertools.combinations(range(22), 2))
    signs = ({(a, b): 1, (b, c): 1, (a, c): -1} for a, b, c in itertools.combinations(range(22), 3))
    boundary = [[triangle.get(edge, 0) for edge in edges] for triangle in signs]
    for name, rows, field, job in [
        ("Smith form of a graph's Laplacian, 600×600", laplacian, "Q2:20", "smith"),
        ("Smith form of a boundary map, 1540×231", boundary, "Q2:20", "smith"),
        ("Hermite form, 256×300", random_rows(100, 300)[:256], "Q7:20", "hermite"),
    ]:
        ours = command("matrix", field, matrix_text(rows), f"--print={job}")
        yield f"{name}, {field}", "FLINT", peers.flint_echelon(rows, 7**20, job == "hermite"), ours


def radix() -> Results:
    for (prime, digits), task in itertools.product([(7, 20), (65519, 16)], ["det", "inverse"]):
        rows, field = random_rows(prime**digits, 64), f"Q{prime}:{digits}"
        text = matrix_text((f"{entry} + O({prime}^{digits})" for entry in row) for row in rows)
        theirs = peers.flint_padic_matrix(task, rows, prime, digits)
        yield f"{task} 64×64, {field}", "`padic_radix`", theirs, command("matrix", field, text, f"--print={task}")


def series_fields() -> Results:
    for name in ("Katsura-8", "eco-10"):
        text, field = families.system(name), f"F{MSOLVE_PRIME}t:1"
        theirs = peers.msolve_modulo(text, MSOLVE_PRIME, "-P", "2")
        ours = command("solve", field, text.replace("\n0\n", f"\n{MSOLVE_PRIME}\n"))
        yield f"solve {name}, {field}", "msolve", theirs, ours

    def ball(digits: list[int], terms: int) -> str:
        return "(" + " + ".join(f"{digit}*t^{power}" for power, digit in enumerate(digits)) + f" + O(t^{terms}))"

    def determinant(prime: int, terms: int, size: int) -> tuple[float, str]:
        entries = [[[random.randint(1, 6) for _ in range(3)] for _ in range(size)] for _ in range(size)]
        text = matrix_text((ball(entry, terms) for entry in row) for row in entries)
        return peers.flint_series_elimination(entries, prime, terms), text

    for prime, terms in [(0, 8), (7, 1024), (65519, 256)]:
        field = f"F{prime}t:{terms}" if prime else f"Qt:{terms}"
        theirs, text = determinant(prime, terms, 32)
        yield f"det 32×32, {field}", "FLINT", theirs, command("matrix", field, text, "--print=det")
    for prime, terms, degree in [(0, 8, 3), (7, 64, 6), (65519, 64, 6)]:
        field = f"F{prime}t:{terms}" if prime else f"Qt:{terms}"
        monomials = [f"x^{i}*y^{j}" for i in range(degree + 1) for j in range(degree + 1 - i)]
        sums = ([f"{ball(random.choices(range(1, 7), k=3), terms)}*{one}" for one in monomials] for _ in range(2))
        basis = peers.output(PROGRAM, "basis", field, "-", stdin=", ".join(map(" + ".join, sums)))
        theirs, _ = determinant(prime, terms, degree**2)
        yield f"FGLM, δ = {degree**2}, {field}", "FLINT's elimination", theirs, command("fglm", field, basis)


def tate() -> Results:
    for name, prime in [("Katsura-3", 2), ("Katsura-4", 7)]:
        text, field = families.system(name), f"Q{prime}:16"
        yield f"Tate basis of {name}, {field}", "Sage", peers.sage_tate(text, prime, 16), command("tate", field, text)


def everywhere() -> Results:
    text = families.system("Katsura-6")
    theirs, ours = (command("solve", "Q7:20", text, flag) for flag in ("--classes", "--everywhere"))
    yield "`--everywhere` on Katsura-6, Q7:20", "our `--classes`", theirs, ours
    for curve in CURVES:
        ours = command("solve", "Qt:4", curve, "--everywhere")
        yield f"branches of `{curve}`, Qt:4", "Singular", peers.singular_branches(curve, 4), ours


def duration(seconds: float) -> str:
    scale, unit = next((pair for pair in [(1, "s"), (1e3, "ms"), (1e6, "µs")] if seconds * pair[0] >= 1), (1e9, "ns"))
    return f"{seconds * scale:.3g} {unit}"


def measure(seed: str, section: Callable[[], Results]) -> list[Result]:
    random.seed(seed)
    return list(section())


def main() -> None:
    systems = (standard, search, factor, primes, solving, sharpest, own_type, fglm, growth, integral, tropical)
    numbers = (matrices, polynomials, counting, smith, series, extension, threads)
    others = (orders, bases, clusters, sparse, radix, series_fields, tate, everywhere)
    sections = {section.__name__: section for section in (*systems, *numbers, *others)}
    if not set(sys.argv[1:]) <= set(sections):
        sys.exit(f"the sections are: {' '.join(sections)}")
    os.chdir(ROOT)
    peers.output("cargo", "build", "--quiet", "--release")
    print("| task | peer | its time | cdvr | ratio |\n| --- | --- | ---: | ---: | ---: |")
    for name in sys.argv[1:] or sections:
        # A shared machine has slow spells, so each side keeps its best of several rounds.
        for rounds in zip(*(measure(name, sections[name]) for _ in range(ROUNDS)), strict=True):
            (task, peer, *_), theirs, ours = rounds[0], min(row[2] for row in rounds), min(row[3] for row in rounds)
            print(f"| {task} | {peer} | {duration(theirs)} | {duration(ours)} | {theirs / ours:.2f} |", flush=True)


if __name__ == "__main__":
    main()
