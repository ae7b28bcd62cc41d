import copy
import pickle

import gmpy2
import mpmath as mp
import pytest
from hypothesis import given, settings
from random_expressions import differential_equations, expressions, functions, rationals, value_at_point, x, y

import holoseries as hs
from holoseries import parse
from holoseries.core.calculus import expand
from holoseries.core.integers import divisors, prime_factors


@pytest.fixture(autouse=True)
def precision():
    with mp.workdps(40):
        yield


def close(a, b):
    return abs(a - b) <= 1e-22 * max(1, abs(b))


def point():
    return mp.mpf(3) / 7, mp.mpf(5) / 11


@given(expressions, expressions)
def test_sums_and_products_are_canonical(a, b):
    assert (a + b, a * b, hash(a + b)) == (b + a, b * a, hash(b + a))
    assert (a - a, a * 1, a + 0, a * 0) == (0, a, a, 0)


@settings(max_examples=30)
@given(functions, functions, functions)
def test_ring_laws_by_value(first, second, third):
    (a, f), (b, g), (c, h) = first, second, third
    u, v, w = f(*point()), g(*point()), h(*point())
    for e in (a * (b + c), a * b + a * c, expand(a * (b + c))):
        assert close(value_at_point(e), u * (v + w))
    for e in ((a * b) * c, a * (b * c)):
        assert close(value_at_point(e), u * v * w)


@given(rationals.filter(bool), rationals, rationals)
def test_powers_keep_principal_branches(base, p, q):
    def number(e):
        return mp.mpf(int(e.value.numerator)) / int(e.value.denominator)

    assert close(value_at_point(((base * x) ** p) ** q), ((number(base) * point()[0]) ** number(p)) ** number(q))
    assert close(value_at_point(base**p * (-2) ** q), number(base) ** number(p) * mp.mpf(-2) ** number(q))


@given(functions)
def test_diff_against_mpmath(pair):
    e, f = pair
    assert close(value_at_point(e.diff(x)), mp.diff(f, point(), (1, 0)))


def test_evalf():
    before = repr(gmpy2.get_context())
    assert close(mp.mpf(str(parse("(exp(10**-40) - 1)*10**40").evalf(30))), 1)
    assert close(
        value_at_point(parse("exp(pi*sqrt(163)) - 640320**3 - 744") * 10**12), mp.mpf("-0.7499274028018143111206461")
    )
    assert parse("sin(1)**2 + cos(1)**2 - 1").evalf() == 0
    assert complex(parse("log(-2)")) == pytest.approx(complex(mp.log(-2)))
    assert repr(gmpy2.get_context()) == before
    with pytest.raises(hs.DomainError, match="no value"):
        x.evalf()


def test_subs_is_simultaneous_and_respects_bound_variables():
    assert (x - 2 * y).subs({x: y, y: x}) == y - 2 * x
    total = parse("k*Sum(x**k, (k, 0, n))")
    assert total.free_symbols == set(hs.symbols("k n x"))
    assert total.subs("k", 5) == parse("5*Sum(x**k, (k, 0, n))")
    assert total.subs(x, "k").subs("n", 2) == parse("k*(1 + k + k**2)")
    assert parse("1/gamma(x)").subs(x, 0) == 0


@pytest.mark.parametrize("operation", [lambda o: o - o, lambda o: 0 * o, lambda o: o / o, lambda o: (x + o) - o])
def test_infinity_never_cancels(operation):
    with pytest.raises(hs.DomainError):
        operation(parse("oo"))


@given(expressions | differential_equations)
def test_pickling(e):
    assert pickle.loads(pickle.dumps(e)) == e == copy.deepcopy(e)


def test_integers():
    assert prime_factors(2**5 * 1009**2 * 1000003) == ((2, 5), (1009, 2), (1000003, 1))
    assert divisors(360) == [d for d in range(1, 361) if 360 % d == 0]
