"""Hypothesis strategies for expressions."""

import operator

import mpmath as mp
from hypothesis import reject
from hypothesis import strategies as st

import holoseries as hs
from holoseries.core.expr import Symbol, Tuple
from holoseries.core.heads import HEADS, Unknown

x, y, k = hs.symbols("x y k")
POINT = {"x": "3/7", "y": "5/11"}
AWKWARD_NAMES = "e xe alpha beta gamma lambda Gamma zeta a_1 c_ F1 i D S E I pi sin sinx inf sum Rational jj $z"
OPERATORS = [operator.add, operator.sub, operator.mul, operator.truediv]

rationals = st.fractions(-9, 9, max_denominator=6).map(hs.parse)


def _defined(build):
    def guarded(*args):
        try:
            return build(*args)
        except (hs.DomainError, hs.LimitExceeded):
            reject()

    return guarded


def _table_call(head, args):
    return head(*args[: head.arities[-1]])


def _extended(inner):
    heads = [h for _, h in sorted(HEADS.items()) if not h.binds and h.name not in ("hyper", "Lambda") and h.arities[0]]
    lists = st.lists(inner, max_size=2).map(Tuple)
    binders = st.sampled_from([HEADS[name] for name in ("Sum", "Product", "Integral")])
    arithmetic = st.builds(_defined(lambda f, a, b: f(a, b)), st.sampled_from([*OPERATORS, operator.pow]), inner, inner)
    return st.one_of(
        arithmetic,
        arithmetic.map(operator.neg),
        st.builds(_defined(operator.pow), inner, rationals),
        st.builds(_defined(lambda h, a: _table_call(h, [a, k, y, x, k + 1])), st.sampled_from(heads), inner),
        st.builds(_defined(HEADS["hyper"]), lists, lists, inner),
        st.builds(_defined(lambda head, body: head(body, (k, 0, HEADS["oo"]()))), binders, inner),
        st.builds(_defined(lambda body: HEADS["RootSum"](k**3 + k + 1, HEADS["Lambda"](k, body))), inner),
    )


_leaves = st.one_of(
    rationals,
    st.sampled_from([x, y, k, x - 1, hs.I, hs.parse("pi"), hs.parse("E")]),
    st.sampled_from(AWKWARD_NAMES.split()).map(Symbol),
)
expressions = st.recursive(_leaves, _extended, max_leaves=10)

_coefficients = st.lists(
    st.sampled_from(["0", "1", "-2", "x", "1 - x", "x*(x + a)", "x**2/3"]).map(hs.parse), max_size=6
)
differential_equations = _coefficients.map(lambda cs: sum(c * Unknown("F", i)(x) for i, c in enumerate([*cs, 1])))
recurrences = _coefficients.map(lambda cs: sum(c * Unknown("a")(x + i) for i, c in enumerate([*cs, 1])).subs(x, k))


def _smooth(inner):
    """Pairs of an expression and the same function of x and y in mpmath, smooth on the whole real plane."""

    def binary(f, a, b):
        if f is operator.truediv:
            return a[0] / (1 + b[0] ** 2), lambda *p: a[1](*p) / (1 + b[1](*p) ** 2)
        return f(a[0], b[0]), lambda *p: f(a[1](*p), b[1](*p))

    def call(name, a):
        return HEADS[name](a[0]), lambda *p: getattr(mp, name)(a[1](*p))

    def raised(a, b):
        return (2 + HEADS["sin"](a[0])) ** b[0], lambda *p: (2 + mp.sin(a[1](*p))) ** b[1](*p)

    return st.one_of(
        st.builds(binary, st.sampled_from(OPERATORS), inner, inner),
        st.builds(call, st.sampled_from(["sin", "cos", "atan", "asinh", "tanh"]), inner),
        st.builds(raised, inner, inner),
    )


_numbers = st.integers(-3, 3).map(lambda n: (hs.parse(n), lambda *p: mp.mpf(n)))
functions = st.recursive(st.sampled_from([(x, lambda u, v: u), (y, lambda u, v: v)]) | _numbers, _smooth, max_leaves=6)


def value_at_point(e):
    """e at POINT, as an mpmath number of 30 digits."""
    value = e.subs(POINT).evalf(30)
    return mp.mpc(str(value.real), str(value.imag))
