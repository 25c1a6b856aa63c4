"""The module by itself: its jobs, its behaviour, its stubs and its manual."""

import inspect
import multiprocessing
import pickle
import re
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

import pytest

import cdvr

K = cdvr.Field("Q7:20")
LONG = ", ".join(f"x{i}^3 + x{(i + 1) % 6}^2*x{(i + 2) % 6} + 2*x{(i + 3) % 6}*x{i} - {i + 1}" for i in range(6))


def fractions(numbers: list[cdvr.Number]) -> list[Fraction | None]:
    return [number.rational_reconstruction() for number in numbers]


def test_the_manual_runs() -> None:
    blocks = re.findall(r"```python\n(.*?)```", (Path(__file__).parents[2] / "docs/python.md").read_text(), re.S)
    assert len(blocks) == 2
    exec("\n".join(blocks), {})


def test_the_stubs_match_and_no_other_package_is_imported(tmp_path: Path) -> None:
    subprocess.run([sys.executable, "-m", "mypy.stubtest", "cdvr._native"], check=True, cwd=tmp_path)
    script = "import cdvr, sys; cdvr.Field('Q7:3').system(['x - 1']).solve(); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", script], check=True, capture_output=True, text=True).stdout.split()
    assert "cdvr" in modules and not {"sage", "sympy", "cypari2", "numpy"} & set(modules)


def test_each_public_name_has_a_docstring() -> None:
    for name in cdvr.__all__:
        kind = getattr(cdvr, name)
        assert kind.__doc__, name
        for member, value in vars(kind).items():
            if member[0] != "_" and (inspect.isroutine(value) or isinstance(value, property)):
                assert getattr(kind, member).__doc__, (name, member)


def test_matrices() -> None:
    a = K.matrix([[1, 2], [3, 13]])
    assert fractions([a.determinant(), *a.charpoly().coefficients]) == [7, 7, -14, 1]
    assert fractions(a.inverse().rows()[0]) == [Fraction(13, 7), Fraction(-2, 7)]
    assert fractions([a.solve([[3], [16]])[row, 0] for row in (0, 1)]) == [1, 1]
    assert (a.transform("left") @ a @ a.transform("right"))[1, 1].valuation() == 1
    assert a.hermite() == K.matrix([[1, 2], [0, 7]]) and a.howell().shape == (2, 2)
    assert K.matrix([[1, 2], [2, 4]]).kernel().shape == (2, 1)
    assert a.lattice_contains([[0, 7]]) and not a.lattice_contains([[0, 1]])
    assert a.lattice_sum([[0, 1]]).lattice_index(a).value == 1
    assert K.matrix([[7**40, Fraction(1, 3)]]).is_exact


def test_polynomials() -> None:
    f = K.polynomial([-6, 11, -6, 1])
    assert sorted(fractions([root.value for root in f.roots()])) == [1, 2, 3]
    assert fractions([f(4), f.discriminant(), f.resultant("x - 5"), *f.gcd("x^2 - 1").coefficients]) == [6, 4, -24, -1, 1]
    assert K.polynomial("x^2 - 7").newton_polygon() == [(Fraction(1, 2), 2)]
    assert [factor.residue_degree for factor in K.polynomial("x^3 + x").factor().factors] == [1, 2]


def test_systems() -> None:
    system = K.system("x^2 - 7, y - 2*x")
    assert system.solve().outside == 2 and system.search().points == []
    assert system.valuations() == [((Fraction(1, 2), Fraction(1, 2)), 2)]
    assert system.conjugate_classes() == [cdvr.ConjugateClass(1, 2, 1)] == [system.solve_everywhere()[0].conjugates]
    assert len(K.extended_by(system.solve_everywhere()[0]).system("x^2 - 7").solve().points) == 2
    assert system.parametrization().polynomial.degree == system.basis("lex").degree == system.matrix_f5().degree == 2
    assert [form.is_member for form in system.reduce(["y^2 - 28", "y"])] == [True, False]
    assert [system.tate_basis(weights).hilbert_series.degree for weights in ([0, 0], [1, 0])] == [2, 0]
    assert system.initial_ideal([Fraction(1, 2)] * 2).is_on_tropical_variety and system.point() is None
    assert K.system(system.basis()).change_ordering("grevlex", cdvr.Order.block([1, 1])).degree == 2
    assert not K.system("7*x").integral_tate_basis().is_flat
    roots = cdvr.Field("Q2:8").system("x^2 = 17").congruences()
    assert roots.total() == 4 and len(list(roots)) == 2
    assert (K.system("x^2 = 2").refine([3])[0] ** 2).overlaps(2)
    assert len({K.system("x^2 + y^2 = 1").point(seed=seed) for seed in (1, 1, 2)}) == 2


@pytest.mark.parametrize("name", ["Q7:20", "Q9:5", "F4t:6", "Qt:4", "Q3[pi^2+3]:10", f"Q{2**127 - 1}:2"])
def test_objects_read_back(name: str) -> None:
    field = cdvr.Field(name)
    for value in (field, field(Fraction(2, 5)), field.matrix([[1, 5]]), field.polynomial([1, 5]), field.system("x - 1")):
        for copy in (pickle.loads(pickle.dumps(value)), eval(repr(value))):
            assert copy == value and hash(copy) == hash(value)
    solutions = field.system("x - 1").solve()
    assert pickle.loads(pickle.dumps(solutions)) == solutions and solutions.points[0]._repr_latex_().startswith("$")


def test_errors() -> None:
    for bad in (lambda: K(0.5), lambda: K.matrix([[0.5]]), lambda: K.polynomial([1.5])):
        with pytest.raises(cdvr.Error, match="floating"):
            bad()
    for bad in (lambda: cdvr.Field("Q6:3"), lambda: K("1 +"), lambda: K.matrix([[1], [1, 2]]), K.system("x*y").solve):
        with pytest.raises(cdvr.Error):
            bad()
    with pytest.raises(TypeError, match="speed"):
        K.system("x").solve(speed=1)


def test_a_signal_or_the_callback_stops_a_job() -> None:
    def stop(*_: object) -> None:
        raise KeyboardInterrupt

    system = cdvr.Field("Q2:300").system(LONG)
    with pytest.raises(KeyboardInterrupt):
        system.basis("lex", progress=stop)
    signal.signal(signal.SIGALRM, stop)
    signal.setitimer(signal.ITIMER_REAL, 0.1)
    with pytest.raises(KeyboardInterrupt):
        system.basis("lex")


def count(prime: int) -> int:
    return len(cdvr.Field.padic(prime, 5).system("x^2 - 2").solve().points)


def test_threads_and_forks() -> None:
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(count, [3, 5, 7, 17])) == [0, 0, 2, 2]
    with multiprocessing.get_context("fork").Pool(2) as children:
        assert children.map_async(count, [3, 7]).get(300) == [0, 2]
