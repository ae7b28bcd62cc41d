import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from recurrence_checks import check, holds_from_start

import holoseries as hs

BY_ORDER = {
    1: """
        Sum(k, (k, 1, n)); Sum(binomial(2*k, k)/4**k, (k, 0, n)); Sum(binomial(k, 7), (k, 0, n));
        Sum(binomial(n, k)**2, (k, 0, n)); 1/Sum(binomial(n, k)**2, (k, 0, n)); Sum(binomial(n, k), (k, -n, 3*n));
        Sum(binomial(n + k, k)/2**k, (k, 0, n)); Sum((-1)**k*binomial(2*n, k)**3, (k, 0, 2*n));
        Sum((-1)**k*binomial(n, k)*binomial(3*k, n), (k, 0, n)); Sum(catalan(k)*catalan(n - k), (k, 0, n));
        Sum(binomial(a, k)*binomial(b, n - k), (k, 0, n)); Sum((-1)**k*binomial(n, k)/(k + x), (k, 0, n));
        Sum(Abs(k)*binomial(2*n, n + k), (k, -n, n)); Sum(binomial(n, k)*floor(k/2), (k, 0, n));
        Sum((binomial(n, k) - binomial(n, k - 1))**2, (k, 0, floor(n/2)))
    """,
    2: """
        Sum(1/factorial(k), (k, 0, n)); Sum(k*factorial(k), (k, 0, n)); Sum(1/k, (k, n + 1, 2*n));
        Sum(1/(n + k), (k, 1, n)); Sum(2**k/k, (k, -n, -1)); Sum(assoc_laguerre(k, a, x), (k, 0, n));
        Sum(harmonic(k), (k, 1, n)); Sum(floor(k/2), (k, 0, n));
        factorial(n)*Sum((-1)**k/factorial(k), (k, 0, n)); Sum(binomial(n, k)**3, (k, 0, n));
        Sum(binomial(n, k)**4, (k, 0, n)); Sum(binomial(n, k)*binomial(n + k, k)*x**k, (k, 0, n));
        Sum(1/binomial(n, k), (k, 0, n)); Sum(binomial(2*n, k), (k, 0, n)); Sum(binomial(3*n, k), (k, n, 2*n));
        Sum(binomial(n - k, k), (k, 0, floor(n/2))); Sum(binomial(n, k)**2*binomial(2*k, n), (k, 0, n));
        Sum((-1)**(k + 1)*binomial(n, k)/k, (k, 1, n)); Sum(Abs(n - 2*k)*binomial(n, k), (k, 0, n));
        Sum(KroneckerDelta(2*k, n)*factorial(k), (k, 0, n)); Sum(binomial(floor(n/2), k), (k, 0, n));
        Sum(binomial(n, k)**2*harmonic(k), (k, 0, n)); Sum(binomial(n, k)*fibonacci(k), (k, 0, n));
        Sum(legendre(k, x)*legendre(n - k, x), (k, 0, n)); Sum(fibonacci(k)*fibonacci(n - k), (k, 1, n - 2));
        Sum(binomial(n, k)*hermite(k, x)*hermite(n - k, y), (k, 0, n));
        Sum(binomial(n, k)*Sum(binomial(k, j)**3, (j, 0, k)), (k, 0, n))
    """,
    3: """
        Sum(Sum(1/j, (j, 1, k))/k, (k, 1, n)); Sum(1/factorial(k), (k, 0, n))**2; Sum(binomial(n, 3*k), (k, 0, n));
        Sum(binomial(n - k, k), (k, 0, 2*n)); Sum(binomial(n, k)*(2**k + 3**n + k), (k, 0, n));
        Sum(harmonic(k)*harmonic(n - k), (k, 0, n)); Sum(binomial(n, k)*Sum(1/factorial(j), (j, 0, n - k)), (k, 0, n))
    """,
}


@pytest.mark.parametrize(("term", "order"), [(t.strip(), r) for r, ts in BY_ORDER.items() for t in ts.split(";")])
def test_sums(term, order):
    check(term, order)


def test_apery_recurrence():
    found = hs.find_recursion("Sum(binomial(n, k)**2*binomial(n + k, k)**2, (k, 0, n))")
    assert found.coefficients == tuple(map(hs.parse, ["(n + 1)**3", "-(2*n + 3)*(17*n**2 + 51*n + 39)", "(n + 2)**3"]))


def test_names_and_factors_of_inner_sums():
    check("Sum(Sum(1/n, (n, 1, n))/n, (n, 1, n))", 3)
    check("Sum(Sum(binomial(n, k)*binomial(k, j)**2, (j, 0, k)), (k, 0, n))", 2)


def test_an_inner_range_on_residue_classes():
    term = "Sum(Sum(1/factorial(j), (j, 0, k))/factorial(k), (k, 0, floor(n/2)))"
    assert holds_from_start(term, hs.find_recursion(term))


def test_a_sum_that_ends_by_itself():
    assert hs.find_recursion("Sum(binomial(n, k)*2**k, (k, -oo, oo))").coefficients == (-3, 1)


def test_an_exception_at_the_first_index():
    check("Sum(binomial(n, 2*k), (k, 0, floor(n/2)))", 1, 1)
    check("Sum((-1)**k*n/(n - k)*binomial(n - k, k)*x**(n - 2*k), (k, 0, floor(n/2)))", 2, 1)


@pytest.mark.parametrize("body", ["1/k", "1/(k - 50)", "1/(2*k - n)", "factorial(n - 2*k)", "1/binomial(n, 2*k)"])
def test_a_pole_within_the_range(body):
    with pytest.raises(hs.DomainError, match="undefined"):
        hs.find_recursion(f"Sum({body}, (k, 0, n))")


@pytest.mark.parametrize("body", ["k**k", "k**n", "1/(n**2 + k**2 + 1)"])
def test_summands_outside_the_class(body):
    with pytest.raises(hs.NotHolonomic):
        hs.find_recursion(f"Sum({body}, (k, 1, n))")


@settings(max_examples=25)
@given(
    st.sampled_from(["n", "2*n", "n + k", "k + 1"]),
    st.sampled_from(["k", "n - k", "k - 2"]),
    st.sampled_from(["1", "(-1)**k", "k", "1/(k + 1)", "2**k"]),
    st.sampled_from(["0, n", "2, n + 1", "n, 2*n", "0, floor(n/2)"]),
)
def test_boundary_terms(top, bottom, weight, ends):
    term = f"Sum({weight}*binomial({top}, {bottom}), (k, {ends}))"
    assert holds_from_start(term, hs.find_recursion(term))
