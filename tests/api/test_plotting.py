import cmath
import math
import sys

import pytest
from matplotlib.figure import Figure

import holoseries as hs
from holoseries.cli.main import main


def drawn(f, x0=0, *args, **options):
    return hs.power_series(f, "x", x0).plot(*args, ax=Figure().subplots(), **options)


def follows(line, function):
    return all(math.isclose(y, function(x), abs_tol=1e-12) for x, y in line.get_xydata())


def test_the_curves_are_the_function_and_its_partial_sums():
    ax = drawn("sin(x)", 0, [2, 4], (-1, "pi"))
    function, first, second = ax.lines
    assert follows(function, math.sin) and follows(first, lambda x: x) and follows(second, lambda x: x - x**3 / 6)
    assert ax.get_xlim() == (-1, math.pi)


def test_the_radius_sets_the_interval_and_is_marked():
    ax = drawn("log(x)", 2)
    assert ax.get_xlim() == pytest.approx((-0.6, 4.6))
    assert [line.get_xdata()[0] for line in ax.lines[-2:]] == [0, 4]
    assert all(math.isnan(y) == (x < 0) for x, y in ax.lines[0].get_xydata())


@pytest.mark.parametrize("f", ["sqrt(x)*exp(x)", "abs(x)*exp(x)"])
def test_a_series_for_one_side_is_drawn_there(f):
    assert drawn(f).get_xlim()[0] == 0


def test_a_complex_function_shows_both_parts():
    real, imaginary, *_ = drawn("exp(I*x)", 0, 3).lines
    assert follows(real, math.cos) and follows(imaginary, math.sin)
    assert follows(drawn("exp(x)", "I", 3).lines[1], lambda x: cmath.exp(x + 1j).imag)


def test_an_asymptotic_series():
    ax = drawn("erfc(-x)", "-oo")
    assert ax.get_xlim()[1] < 0 and "asymptotic" in ax.get_title() and follows(ax.lines[0], lambda x: math.erfc(-x))


def test_parameters_need_values():
    assert follows(drawn("exp(a*x)", 0, 2, values={"a": "1/2"}).lines[1], lambda x: 1 + x / 2)
    for values, message in ((None, "value for a"), ({"a": 1, "b": 1}, "b is no parameter"), ({"a": "c"}, "no number")):
        with pytest.raises(hs.DomainError, match=message):
            drawn("exp(a*x)", values=values)


@pytest.mark.parametrize("arguments", [([],), (None, (1, 0)), (None, (0, "oo")), (None, 3)])
def test_bad_orders_and_intervals(arguments):
    with pytest.raises(hs.DomainError):
        drawn("exp(x)", 0, *arguments)


def test_the_command_writes_a_file(tmp_path, capsys):
    assert main(["series", "sin(x)", "--plot", str(path := tmp_path / "sin.png")]) == 0
    assert path.read_bytes().startswith(b"\x89PNG") and "Sum(" in capsys.readouterr().out
    assert main(["series", "x", "--plot", str(tmp_path / "x.doc")]) == 2


def test_without_matplotlib_the_error_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    with pytest.raises(hs.DomainError, match=r"holoseries\[plot\]"):
        hs.power_series("exp(x)").plot()
