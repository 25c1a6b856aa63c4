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

import flint

PACKAGES = Path(sysconfig.get_path("platlib"))
LIBFLINT = next((PACKAGES / "python_flint.libs").glob("libflint*"))
MSOLVE = PACKAGES / "sage_wheels" / "bin" / "msolve"

# The seconds after which a run that may not end is stopped.
PATIENCE = 20

Rows = list[list[int]]


def output(*command: str | Path, stdin: str | None = None) -> str:
    return subprocess.run(command, input=stdin, stdout=subprocess.PIPE, text=True, check=True).stdout


def fastest(work: Callable[[], object]) -> float:
    """The best of the runs that start within half a second, which is how `cdvr --time` measures."""
    deadline, best = time.perf_counter() + 0.5, float("inf")
    while (start := time.perf_counter()) < deadline:
        work()
        best = min(best, time.perf_counter() - start)
    return best


def flint_matrix(task: str, rows: Rows, bound: int) -> float:
    """`det` or `inverse` modulo the largest prime below a bound, by the fastest type for its size."""
    prime = bound - 1
    while not flint.fmpz(prime).is_probable_prime():
        prime -= 1
    words = -(-prime.bit_length() // 64)
    matrix = flint.nmod_mat(rows, prime) if words == 1 else flint.fmpz_mod_mat(rows, flint.fmpz_mod_ctx(prime))
    seconds = fastest(matrix.det if task == "det" else matrix.inv)
    return min(seconds, _mpn_mod_matrix(task, rows, prime)) if 2 <= words <= 16 else seconds


def _mpn_mod_matrix(task: str, rows: Rows, prime: int) -> float:
    library, size = ctypes.CDLL(str(LIBFLINT)), ctypes.c_long(len(rows))
    library.gr_mat_entry_ptr.restype = ctypes.POINTER(ctypes.c_char)
    ring, matrix, result, integer = [(ctypes.c_long * 128)() for _ in range(4)]

    def call(name: str, *arguments: object) -> None:
        if getattr(library, name)(*arguments) != 0:
            raise RuntimeError(f"FLINT's {name} failed")

    call("fmpz_set_str", integer, b"%d" % prime, 10)
    call("gr_ctx_init_mpn_mod", ring, integer)
    call("gr_ctx_set_is_field", ring, 0)  # FLINT's "true"
    library.gr_mat_init(matrix, size, size, ring)
    for row, entries in enumerate(rows):
        for column, entry in enumerate(entries):
            slot = library.gr_mat_entry_ptr(matrix, ctypes.c_long(row), ctypes.c_long(column), ring)
            call("fmpz_set_str", integer, b"%d" % entry, 10)
            call("mpn_mod_set_fmpz", slot, integer, ring)
    if task == "inverse":
        library.gr_mat_init(result, size, size, ring)
    return fastest(lambda: call("mpn_mod_mat_det" if task == "det" else "gr_mat_inv", result, matrix, ring))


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
