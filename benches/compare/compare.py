"""Times cdvr beside its peers on the same inputs, and prints a Markdown table.

Usage: python benches/compare/compare.py [SECTION...]
It needs the packages in requirements.txt, a C compiler and PARI/GP.
"""

import itertools
import os
import random
import re
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import peers

ROOT = Path(__file__).parents[2]
PROGRAM = ROOT / "target" / "release" / "examples" / "cdvr"

ROUNDS = 7
FIELDS = [(2, 150), (7, 20), (7, 64), (65519, 16), (65519, 150)]

# The task, the peer, the peer's seconds and ours.
Result = tuple[str, str, float, float]
Results = Iterator[Result]


def own(command: str, field: str, text: str, *flags: str, program: Path = PROGRAM, **variables: str) -> float:
    words = [str(program), command, field, "-", "--time", *flags]
    run = subprocess.run(words, input=text, env=os.environ | variables, capture_output=True, text=True, check=True)
    return float(re.findall(r"time: (\S+) s", run.stderr)[0])


def matrix_text(rows: list[list[str]]) -> str:
    return "[" + "; ".join(map(", ".join, rows)) + "]"


def padic_matrix(prime: int, digits: int, size: int) -> tuple[peers.Rows, str]:
    rows = [[random.randrange(prime**digits) for _ in range(size)] for _ in range(size)]
    return rows, matrix_text([[f"{entry} + O({prime}^{digits})" for entry in row] for row in rows])


def dense(degree: int, variables: int) -> str:
    """A polynomial with every monomial up to a degree, and coefficients of 32 bits."""
    monomials = [powers for powers in itertools.product(range(degree + 1), repeat=variables) if sum(powers) <= degree]
    factors = ["".join(f"*x{index}^{power}" for index, power in enumerate(powers) if power) for powers in monomials]
    return "+".join(f"{random.randrange(1, 2**32)}{monomial}" for monomial in factors)


def system_text(polynomials: list[str]) -> str:
    return ",".join(f"x{index}" for index in range(len(polynomials))) + "\n0\n" + ",\n".join(polynomials) + "\n"


def matrices() -> Results:
    sizes = {(7, 20): [64, 512], (2, 150): [16, 64, 256], (7, 64): [64, 256], (65519, 16): [256], (65519, 150): [64]}
    for (prime, digits), size in [(field, size) for field in sizes for size in sizes[field]]:
        (rows, text), field = padic_matrix(prime, digits, size), f"Q{prime}:{digits}"
        for task in ("det", "inverse"):
            theirs = peers.flint_matrix(task, rows, prime**digits)
            yield f"{task} {size}×{size}, {field}", "FLINT", theirs, own("matrix", field, text, "--print", task)


def portable() -> Results:
    for size, task in itertools.product((16, 256), ("det", "inverse")):
        rows, text = padic_matrix(2, 150, size)
        ours = own("matrix", "Q2:150", text, "--print", task, CDVR_BACKEND="portable")
        yield f"{task} {size}×{size}, Q2:150, portable", "FLINT", peers.flint_matrix(task, rows, 2**150), ours


def threads() -> Results:
    peers.output("cargo", "build", "-q", "--release", "--example=cdvr", "--features=rayon", "--target-dir=target/rayon")
    program = ROOT / "target" / "rayon" / PROGRAM.relative_to(ROOT / "target")
    for (prime, digits), task in itertools.product(FIELDS[:4], ("det", "inverse")):
        text, field = padic_matrix(prime, digits, 512)[1], f"Q{prime}:{digits}"
        one, two = (own("matrix", field, text, "--print", task, program=program, RAYON_NUM_THREADS=n) for n in "12")
        yield f"{task} 512×512, {field}, two threads", "one thread", one, two


def smith() -> Results:
    for prime, digits, size in [(2, 150, 64), (7, 64, 64), (65519, 150, 32)]:
        (rows, text), field = padic_matrix(prime, digits, size), f"Q{prime}:{digits}"
        theirs = peers.sage_smith(rows, prime, digits)
        yield f"Smith form {size}×{size}, {field}", "Sage", theirs, own("matrix", field, text, "--print", "smith")


def series() -> Results:
    def entry() -> str:
        return " + ".join(f"{random.randrange(7)}*t^{power}" for power in range(32)) + " + O(t^32)"

    text = matrix_text([[entry() for _ in range(32)] for _ in range(32)])
    theirs = peers.pari(f"m = {text} * Mod(1, 7)", "matdet(m)")
    yield "det 32×32, F7t:32", "PARI/GP", theirs, own("matrix", "F7t:32", text, "--print", "det")


def solving() -> Results:
    cases = [(2, 150, [3] * 3), (2, 150, [4] * 3), (7, 64, [4] * 3), (65519, 16, [2] * 6), (65519, 150, [3] * 3)]
    for prime, digits, degrees in cases:
        text, field = system_text([dense(degree, len(degrees)) for degree in degrees]), f"Q{prime}:{digits}"
        theirs = sum(peers.msolve_then_pari(text, prime, digits))
        yield f"solve {','.join(map(str, degrees))}, {field}", "msolve + PARI", theirs, own("solve", field, text)
    for name in ("katsura7", "cyclic6"):
        text = (ROOT / "examples" / "data" / f"{name}.ms").read_text()
        alone = peers.msolve_then_pari(text, 65519, 16)[0]
        yield f"solve {name}, Q65519:16", "msolve alone", alone, own("solve", "Q65519:16", text)


def criterion(name: str) -> float:
    report = peers.output("cargo", "bench", "-q", "--bench", "scalars", "--", "--output-format=bencher", f"^{name}$")
    return int(re.findall(r"bench: +([\d,]+) ns", report)[0].replace(",", "")) / 1e9


def scalars() -> Results:
    for prime, digits in FIELDS:
        for name, theirs in peers.flint_scalars(prime, digits).items():
            yield f"{name}, Q{prime}:{digits}", "FLINT", theirs, criterion(f"Q{prime}:{digits}/{name}") / 256


def kernels() -> Results:
    """One product within a 32×32×32 block, against the multiplication instructions of the schoolbook method."""
    seconds = peers.multipliers()
    for backend, (prime, digits) in itertools.product((name for name in seconds if name != "doubles"), FIELDS):
        bits, field = (prime**digits - 1).bit_length(), f"Q{prime}:{digits}"
        multiplier = "doubles" if backend == "avx2" and bits > 156 else backend
        shapes = {"portable": (64, 1), "avx2": (29 if bits <= 57 else 26, 4), "doubles": (45, 4), "ifma": (52, 8)}
        width, lanes = shapes[multiplier]
        limbs = -(-bits // width)
        if multiplier in ("ifma", "doubles"):
            instructions = limbs**2 * (1 if prime == 2 else 2)
        else:
            instructions = limbs * (limbs + 1) // 2 if prime == 2 else limbs**2
        ours = criterion(f"{field}/{backend}") / 32**3
        yield f"{backend} kernel, {field}", "the multiplier", seconds[multiplier] * instructions / lanes, ours


def growth() -> Results:
    """The lex basis from the grevlex one of a dense system, against one determinant of size δ."""
    for degree, variables in [(10, 2), (32, 2), (10, 3), (2, 10)]:
        text, size = system_text([dense(degree, variables) for _ in range(variables)]), degree**variables
        run = subprocess.run([PROGRAM, "basis", "Q7:64", "-"], input=text, capture_output=True, text=True, check=True)
        theirs = peers.flint_matrix("det", padic_matrix(7, 64, size)[0], 7**64)
        yield f"FGLM, n = {variables}, δ = {size}, Q7:64", "FLINT's det", theirs, own("fglm", "Q7:64", run.stdout)


def duration(seconds: float) -> str:
    scale, unit = next((pair for pair in [(1, "s"), (1e3, "ms"), (1e6, "µs")] if seconds * pair[0] >= 1), (1e9, "ns"))
    return f"{seconds * scale:.3g} {unit}"


def measure(seed: str, section: Callable[[], Results]) -> list[Result]:
    random.seed(seed)
    return list(section())


def main() -> None:
    every = (matrices, smith, series, solving, growth, scalars, kernels, portable, threads)
    sections = {section.__name__: section for section in every}
    if not set(sys.argv[1:]) <= set(sections):
        sys.exit(f"the sections are: {' '.join(sections)}")
    os.chdir(ROOT)
    peers.output("cargo", "build", "--quiet", "--release", "--example", "cdvr")
    print("| task | peer | its time | cdvr | ratio |\n| --- | --- | ---: | ---: | ---: |")
    for name in sys.argv[1:] or sections:
        # A shared machine has slow spells, so each side keeps its best of several rounds.
        for rounds in zip(*(measure(name, sections[name]) for _ in range(ROUNDS)), strict=True):
            (task, peer, *_), theirs, ours = rounds[0], min(row[2] for row in rounds), min(row[3] for row in rounds)
            print(f"| {task} | {peer} | {duration(theirs)} | {duration(ours)} | {theirs / ours:.2f} |", flush=True)


if __name__ == "__main__":
    main()
