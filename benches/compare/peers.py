"""The other programs. Each function returns the seconds that one of them takes."""

import ast
import ctypes
import random
import re
import subprocess
import sysconfig
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import flint

PACKAGES = Path(sysconfig.get_path("platlib"))
LIBFLINT = next((PACKAGES / "python_flint.libs").glob("libflint*"))
LIBRARY = ctypes.CDLL(str(LIBFLINT))
MSOLVE = PACKAGES / "sage_wheels" / "bin" / "msolve"

# The seconds after which a run that may not end is stopped.
PATIENCE = 20

Rows = list[list[int]]
# python-flint has no type annotations.
Series = Any


def output(*command: str | Path, stdin: str | None = None) -> str:
    return subprocess.run(command, input=stdin, stdout=subprocess.PIPE, text=True, check=True).stdout


def fastest(work: Callable[[], object]) -> float:
    """The best of the runs that start within half a second, which is how `cdvr --time` measures."""
    deadline, best = time.perf_counter() + 0.5, float("inf")
    while (start := time.perf_counter()) < deadline:
        work()
        best = min(best, time.perf_counter() - start)
    return best


def prime_below(bound: int) -> int:
    return next(number for number in range(bound - 1, 1, -1) if flint.fmpz(number).is_probable_prime())


def flint_matrix(task: str, rows: Rows, bound: int) -> float:
    """`det` or `inverse` modulo the largest prime below a bound, by the fastest type for its size."""
    prime = prime_below(bound)
    words = -(-prime.bit_length() // 64)
    matrix = flint.nmod_mat(rows, prime) if words == 1 else flint.fmpz_mod_mat(rows, flint.fmpz_mod_ctx(prime))
    seconds = fastest(matrix.det if task == "det" else matrix.inv)
    return min(seconds, _mpn_mod_matrix(task, rows, prime)) if 2 <= words <= 16 else seconds


def _call(name: str, *arguments: object) -> None:
    if getattr(LIBRARY, name)(*arguments) != 0:
        raise RuntimeError(f"FLINT's {name} failed")


def _blank() -> object:
    """Room for any of FLINT's structures."""
    return (ctypes.c_long * 128)()


def _generic_matrix(task: str, rows: Rows, ring: object, determinant: str) -> float:
    """The same in one of FLINT's generic rings, whose routine for the determinant has this name."""
    matrix, result, integer, size = _blank(), _blank(), _blank(), ctypes.c_long(len(rows))
    LIBRARY.gr_mat_entry_ptr.restype = ctypes.POINTER(ctypes.c_char)
    LIBRARY.gr_mat_init(matrix, size, size, ring)
    for row, entries in enumerate(rows):
        for column, entry in enumerate(entries):
            slot = LIBRARY.gr_mat_entry_ptr(matrix, ctypes.c_long(row), ctypes.c_long(column), ring)
            _call("fmpz_set_str", integer, b"%d" % entry, 10)
            _call("gr_set_fmpz", slot, integer, ring)
    if task == "inverse":
        LIBRARY.gr_mat_init(result, size, size, ring)
    else:
        LIBRARY.gr_init(result, ring)
    return fastest(lambda: _call(determinant if task == "det" else "gr_mat_inv", result, matrix, ring))


def _mpn_mod_matrix(task: str, rows: Rows, prime: int) -> float:
    ring, modulus = _blank(), _blank()
    _call("fmpz_set_str", modulus, b"%d" % prime, 10)
    _call("gr_ctx_init_mpn_mod", ring, modulus)
    _call("gr_ctx_set_is_field", ring, 0)  # FLINT's "true"
    return _generic_matrix(task, rows, ring, "mpn_mod_mat_det")


def flint_padic_matrix(task: str, rows: Rows, prime: int, digits: int) -> float:
    """On `padic_radix`, which tracks precision, with so many relative digits and no absolute limit."""
    ring = _blank()
    _call("gr_ctx_init_padic_radix", ring, ctypes.c_ulong(prime), ctypes.c_long(digits), ctypes.c_long(2**63 - 1), 0)
    return _generic_matrix(task, rows, ring, "gr_mat_det_lu")


def flint_echelon(rows: Rows, bound: int, is_reduced: bool) -> float:
    matrix = flint.nmod_mat(rows, prime_below(bound))
    return fastest(matrix.rref if is_reduced else matrix.rank)


def flint_series_elimination(entries: list[Rows], prime: int, terms: int) -> float:
    """Gauss's method on series over F_p, or over Q for the prime 0. FLINT has no matrices of those."""
    flint.ctx.cap = terms

    def product(left: Series, right: Series) -> Series:
        return left.mul_low(right, terms) if prime else left * right

    def eliminate(rows: list[list[Series]]) -> None:
        while rows:
            rows = sorted(rows, key=lambda row: row[0][0] == 0)
            (pivot, *tail), *others = rows
            if pivot[0] != 0:
                pivot = pivot.inverse_series_trunc(terms) if prime else 1 / pivot
            rows = []
            for first, *rest in others:
                factor = product(first, pivot)
                rows.append([entry - product(factor, above) for entry, above in zip(rest, tail, strict=True)])

    series = [[flint.nmod_poly(one, prime) if prime else flint.fmpq_series(one) for one in row] for row in entries]
    return fastest(lambda: eliminate(series))


def flint_polynomials(degree: int, modulus: int) -> dict[str, float]:
    """The product of two monic polynomials, and its division by one of them."""
    make = flint.fmpz_mod_poly_ctx(modulus) if modulus >> 64 else lambda terms: flint.nmod_poly(terms, modulus)
    left, right = (make([random.randrange(modulus) for _ in range(degree)] + [1]) for _ in range(2))
    product = left * right
    return {"product": fastest(lambda: left * right), "division": fastest(lambda: divmod(product, right))}


def flint_qadic() -> dict[str, float]:
    """A product, an inverse and a determinant over Q_9, from a program whose lines are a time and a name."""
    with tempfile.TemporaryDirectory() as folder:
        program, source = Path(folder, "program"), Path(__file__).with_name("flint_qadic.c")
        output("cc", "-O2", "-o", program, source, LIBFLINT, f"-Wl,--disable-new-dtags,-rpath,{LIBFLINT.parent}")
        lines = [line.split(maxsplit=1) for line in output(program).splitlines()]
    return {name: float(seconds) for seconds, name in lines}


def _start_sage() -> None:
    for part in ("pari", "flint", "modules"):
        __import__(f"passagemath_{part}")


def sage_qadic() -> dict[str, float]:
    _start_sage()
    from sage.matrix.constructor import matrix
    from sage.rings.padics.factory import Qq

    field = Qq((3, 2), 20, names="a")
    entries = [[field([random.randrange(3**20) for _ in range(2)]) for _ in range(32)] for _ in range(32)]
    x, y = entries[0][:2]
    return {
        "mul": fastest(lambda: [x * y for _ in range(1000)]) / 1000,
        "inv": fastest(lambda: [~x for _ in range(1000)]) / 1000,
        "det 32": fastest(lambda: matrix(entries).det()),
    }


def sage_smith(rows: Rows, prime: int, digits: int) -> float:
    _start_sage()
    from sage.matrix.constructor import matrix
    from sage.rings.padics.factory import Qp

    field = Qp(prime, digits)
    balls = matrix([[field(entry, absprec=digits) for entry in row] for row in rows])
    return fastest(lambda: balls.smith_form(transformation=False, integral=True))


def pari(setup: str, expression: str) -> float:
    """The mean over a third of a second: GP's clock counts whole milliseconds."""
    loop = f"start = getwalltime(); runs = 0; until(getwalltime() > start + 300, {expression}; runs++)"
    script = f"{setup};\n{loop};\nprint(getwalltime() - start, \" \", runs)\n"
    milliseconds, runs = output("gp", "-q", "-s", "2G", stdin=script).split()
    return int(milliseconds) / int(runs) / 1000


def msolve_then_pari(system: str, prime: int, digits: int) -> tuple[float, float]:
    """A parametrization over Q, and then the p-adic roots of its eliminating polynomial."""
    with tempfile.TemporaryDirectory() as folder:
        question, answer = Path(folder, "question"), Path(folder, "answer")
        question.write_text(system.replace(" ", ""))
        seconds = fastest(lambda: output(MSOLVE, "-P", "2", "-f", question, "-o", answer))
        parametrization = ast.literal_eval(re.sub(r"[\s:]", "", answer.read_text()))
    eliminant = parametrization[1][5][1][0][1]
    return seconds, pari(f"f = Polrev({eliminant})", f"polrootspadic(f, {prime}, {digits})")


def msolve_modulo(system: str, prime: int, *flags: str) -> float:
    with tempfile.NamedTemporaryFile("w") as question:
        question.write(system.replace("\n0\n", f"\n{prime}\n").replace(" ", ""))
        question.flush()
        return fastest(lambda: output(MSOLVE, *flags, "-f", question.name, "-o", "/dev/null"))


def sage_tate(system: str, prime: int, digits: int) -> float:
    _start_sage()
    from sage.rings.integer_ring import ZZ
    from sage.rings.padics.factory import Qp
    from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
    from sage.rings.tate_algebra import TateAlgebra

    names, _, equations = system.split("\n", 2)
    algebra, ring = TateAlgebra(Qp(prime, digits), names=names.split(",")), PolynomialRing(ZZ, names)
    generators = [algebra(ring(equation.strip())) for equation in equations.split(",")]
    return fastest(lambda: algebra.ideal(generators).groebner_basis())


def singular_branches(curve: str, degree: int) -> float:
    """The Puiseux expansions of y above t = 0, up to a degree in t. Loading the library is not timed."""
    setup = f'LIB "puiseuxexpansions.lib"; ring r = 0, (t, y), dp; poly f = {curve}; system("--ticks-per-sec", 1000);'
    loop = f"int start = rtimer; int runs; while (rtimer < start + 500) {{ list l = puiseux(f, {degree}, 0); kill l;"
    report = output("Singular", "-q", stdin=f"{setup} {loop} runs++; }} rtimer - start; runs; quit;")
    if "?" in report:
        raise RuntimeError(report)
    milliseconds, runs = report.split()[-2:]
    return int(milliseconds) / int(runs) / 1000


def _within_patience(command: list[str], script: str) -> float:
    """The time of a whole process."""
    start = time.perf_counter()
    try:
        subprocess.run(command, input=script, stdout=subprocess.DEVNULL, text=True, check=True, timeout=PATIENCE)
    except subprocess.TimeoutExpired:
        return PATIENCE
    return time.perf_counter() - start


def singular_tropical(names: list[str], forms: list[str], weights: list[int], prime: int) -> float:
    """A standard basis over Z[t] with p − t, for an order that takes the least power of t and weight first."""
    degree, size = ",".join("0" + "1" * len(names)), ",".join(str(-weight) for weight in [1, *weights])
    ring = f"ring r = integer, (t,{','.join(names)}), (a({degree}), a({size}), dp)"
    return _within_patience(["Singular", "-q"], f"{ring}; size(std(ideal({prime} - t, {','.join(forms)}))); quit;")


def gfan_tropical(names: list[str], forms: list[str], weights: list[int], prime: int) -> float:
    script = f"Q[{','.join(names)}]\n{{{','.join(forms)}}}\n(1,{','.join(map(str, weights))})\n"
    return _within_patience(["gfan", "_padic", "--groebnerBasis", "-p", str(prime)], script)
