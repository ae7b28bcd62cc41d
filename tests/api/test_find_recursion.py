import re

import pytest
from recurrence_checks import check

import holoseries as hs

PAPER = [
    ("(1 + (-1)**n)/n", 2, 1),
    ("n + (-1)**n", 2, 0),
    ("(n + (-1)**n)/n**2", 2, 1),
    ("1/factorial(2*n + 1)", 1, 0),
    ("(2**n*(1/(sqrt(5) - 1))**n - (-2/(1 + sqrt(5)))**n)*x**n/sqrt(5)", 2, 0),
    ("exp(-x)*assoc_laguerre(n, alpha, 2*x)", 2, 0),
    ("n*assoc_laguerre(n, alpha, 2*x)", 2, 0),
    ("assoc_laguerre(n, alpha, 2*x)/n", 2, 1),
    ("laguerre(n, x)**2", 3, 0),
]
BY_ORDER = {
    1: """
        5; 0; n**10; 1/(n**2 + a); 4**n - 2**(2*n) + n; 2**(n/2); binomial(n, 40); binomial(n, 1000);
        binomial(5, n); 1/factorial(5 - n);
        1/factorial(n - 5); gamma(1/2 - n); gamma(a - 2*n); binomial(-3, n); binomial(-n - 1, 2*n); binomial(1/2, n);
        rf(-3, n); rf(-2*n, n); rf(a, -n); ff(2*n, n); rf(a, 2*n)/gamma(n + b); catalan(n); (-1)**(n**2);
        factorial2(2*n - 1)/factorial2(2*n); harmonic(n, -2); Abs(n - 5); Product(k**2 + 1, (k, 1, n));
        Product(k**2 + k + 1, (k, n, 2*n)); Product(n + k, (k, 1, n)); 1/Product(k**2 + 1, (k, 0, n - 1));
        gegenbauer(n, a, 1); jacobi(n, a, b, -1); chebyshevu(n, -1); hyper((-n, b), (c,), 1);
        hyper((-n, a, b), (c, 1 + a + b - c - n), 1)
    """,
    2: """
        gamma(n/2 + 1); 1/gamma(1 - n/2); factorial2(n); binomial(n, floor(n/2)); binomial(3*n/2, n); floor(n/2);
        floor(n**2/4); (-1)**(n*(n + 1)/2); 1/(2 + (-1)**n); Mod(n, 2)/factorial(n); cos(n*t); n*sin(n*t + s);
        cos(pi*n/7); tan(pi*n/3); sin(pi*n/2)/factorial(n); fibonacci(2*n); fibonacci(-n); harmonic(2*n);
        harmonic(n, 2); polygamma(1, n + a); besselj(n, x); besselk(n + a, x); besselj(2*n, x); expint(n, x);
        jacobi(n, a, b, x); gegenbauer(m, n + 1, x); hermite(2*n, x); legendre(n - 5, x); chebyshevu(n, x);
        hyperu(a + n, b, x); whittaker_m(n, b, x); ierfc(n, x); hyper((-n, b), (c,), x); hyper((-n,), (-2*n,), x)
    """,
    3: """
        2**n + 3**n + factorial(n); Mod(n, 3); floor(n/3); gamma(n/3 + 1/2); cos(n*t)**2; harmonic(n)**2;
        struveh(n, x); gegenbauer(n, a, x)**2; legendre(n, x)*legendre(n + 1, x);
        RootSum(r**3 - r - 1, Lambda(r, (n*r + 1)*r**(-n)/(3*r**2 - 1)))
    """,
    4: "fibonacci(n)**3; legendre(n, x)*legendre(n, y); besselj(n/2, x)",
    6: "Product(cos(pi*k/3) + 2, (k, 1, n))",
}


@pytest.mark.parametrize(("term", "order", "start"), PAPER)
def test_the_examples_of_the_paper(term, order, start):
    check(term, order, start)


@pytest.mark.parametrize(
    ("term", "values"),
    [
        ("besselj(n, 0)", [1, 0, 0, 0, 0]),
        ("besseli(2*n, 0) + n", [1, 1, 2, 3, 4]),
        ("struveh(n, 0) + 2**n", [1, 2, 4, 8, 16]),
        ("60*expint(n + 2, 0)", [60, 30, 20, 15, 12]),
        ("uppergamma(n + 1, 0)", [1, 1, 2, 6, 24]),
    ],
)
def test_values_at_zero_that_need_a_positive_index(term, values):
    recurrence = hs.find_recursion(term, "n")
    assert recurrence.order == 1
    assert recurrence.start <= 2
    for n in range(recurrence.start, 4):
        low, high = (c.subs({"n": n}) for c in recurrence.coefficients)
        assert low * values[n] + high * values[n + 1] == 0


@pytest.mark.parametrize(("term", "order"), [(t.strip(), r) for r, ts in BY_ORDER.items() for t in ts.split(";")])
def test_terms(term, order):
    check(term, order)


@pytest.mark.parametrize(
    ("term", "order"),
    [
        ("gamma(2*n + 2) + 4**n*gamma(n + 1)*gamma(n + 3/2)", 1),
        ("rf(a, 2*n) + 4**n*rf(a/2, n)*rf((a + 1)/2, n)", 1),
        ("gamma(1/2 - n)*gamma(1/2 + n) + (-1)**n", 1),
        ("factorial2(n)*factorial2(n + 1)", 1),
        ("fibonacci(n) - ((1 + sqrt(5))/2)**n/sqrt(5)", 1),
        ("fibonacci(n + 1)*fibonacci(n - 1) - fibonacci(n)**2", 1),
        ("harmonic(n) - polygamma(0, n + 1)", 1),
        ("chebyshevt(n, x)**2 - (x**2 - 1)*chebyshevu(n - 1, x)**2", 1),
        ("n*cos(2*pi*n/3) + cos(4*pi*n/3)", 2),
        ("hyper((-n, b), (c,), x) + hyper((b, -n - 1), (c,), x)", 2),
    ],
)
def test_hidden_relations_lower_the_order(term, order):
    check(term, order)


@pytest.mark.parametrize(
    ("term", "order", "start"),
    [
        ("1/(n - 1000)", 1, 1001),
        ("1/(n**2 - 7*n + 10)", 1, 6),
        ("factorial(n - 5)", 1, 5),
        ("1/binomial(n, 5)", 1, 5),
        ("binomial(-n, n)", 1, 1),
        ("rf(n, n)", 1, 1),
        ("KroneckerDelta(n, 0) + 2**n", 1, 1),
        ("1/(n + (-1)**n)", 2, 2),
        ("1/(floor(n/2) - 3)", 2, 8),
        ("harmonic(n - 3)", 2, 3),
        ("binomial(20, n) + 2**n", 1, 21),
    ],
)
def test_the_start_follows_the_last_exception(term, order, start):
    check(term, order, start)


def test_hyperbolic_functions_stay_hyperbolic():
    assert hs.find_recursion("sinh(n*t)", "n").coefficients == (1, hs.parse("-2*cosh(t)"), 1)
    check("n*cosh(2*n*t)**2", 3)


def test_a_few_exceptions_become_factors():
    check("KroneckerDelta(n, 10) + 2**n", 1, 0)
    assert [c.subs("n", 9) for c in hs.find_recursion("KroneckerDelta(n, 10) + 2**n").coefficients] == [0, 0]


@pytest.mark.parametrize(
    "part",
    ["n**n", "bernoulli(n)", "2**(n**2)", "sqrt(n)", "log(n + 1)", "besselj(0, n)", "floor(sqrt(2)*n)"],
)
def test_a_refusal_names_the_part(part):
    with pytest.raises(hs.NotHolonomic, match=re.escape(part)):
        hs.find_recursion(f"factorial(n) + n*{part}")


@pytest.mark.parametrize("divisor", ["harmonic(n)", "fibonacci(n)", "2**n + 1"])
def test_only_hypergeometric_terms_may_divide(divisor):
    with pytest.raises(hs.NotHolonomic, match=re.escape(f"divides by {divisor}")):
        hs.find_recursion(f"1/({divisor})")


@pytest.mark.parametrize("term", ["gamma(5 - n)", "1/binomial(5, n)", "1/(1 + (-1)**n)", "tan(pi*n/4)"])
def test_a_term_that_is_undefined_again_and_again(term):
    with pytest.raises(hs.DomainError, match="undefined"):
        hs.find_recursion(term)


def test_max_order_counts_after_the_order_has_come_down():
    assert hs.find_recursion("fibonacci(n + 1)*fibonacci(n - 1) - fibonacci(n)**2", max_order=1).order == 1
    with pytest.raises(hs.NotHolonomic, match="order 1 or less"):
        hs.find_recursion("fibonacci(n)", max_order=1)


def test_the_index_must_be_clear():
    assert hs.find_recursion("x**k/factorial(k)", "k").coefficients == (hs.parse("-x"), hs.parse("k + 1"))
    with pytest.raises(hs.DomainError, match="name the variable"):
        hs.find_recursion("x**k")
