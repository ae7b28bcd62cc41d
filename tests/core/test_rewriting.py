import pytest

import holoseries as hs
from holoseries import parse
from holoseries.core.expr import Num
from holoseries.core.rewriting import Rule, RuleSet


def test_sums_match_in_any_order():
    rule = Rule("sin(u_)**2 + cos(u_)**2 + r_", "1 + r", optional={"r": 0})
    assert rule.apply(parse("a + cos(2*x)**2 + z + sin(y)**2 + sin(2*x)**2")) == parse("1 + a + z + sin(y)**2")
    assert rule.apply(parse("cos(x)**2 + sin(x)**2")) == 1
    assert rule.apply(parse("cos(x)**2 + sin(y)**2")) is None


@pytest.mark.parametrize(("text", "derivative"), [("3*a*x**5", "15*a*x**4"), ("x**2", "2*x"), ("a*x", "a"), ("x", "1")])
def test_optional_factors_and_exponents(text, derivative):
    rules = RuleSet(Rule("c_*x**n_", "c*n*x**(n - 1)", optional={"c": 1, "n": 1}))
    assert rules.apply(parse(text)) == parse(derivative)


def test_conditions():
    numbers = Rule("c_*r_", "c + r", where={"c": lambda e: not e.free_symbols})
    assert numbers.apply(parse("2*pi*x*y")) == parse("2*pi + x*y")
    assert numbers.apply(parse("x*y")) is None
    even = Rule("x**n_", "y**(n/2)", when=lambda n: type(n) is Num and n.value % 2 == 0)
    assert RuleSet(even).rewrite(parse("sin(x**4) + x**3")) == parse("sin(y**2) + x**3")


def test_a_rule_that_declines_leaves_the_turn_to_the_next():
    rules = RuleSet(Rule("log(u_)", lambda u: None), Rule("log(u_*v_)", "log(u) + log(v)"))
    assert rules.rewrite(parse("log(a*b*c)")) == parse("log(a) + log(b) + log(c)")


@pytest.mark.parametrize("result", ["sin(u + 1)", "2*sin(u + 1)", "sin(sin(u))"])
def test_endless_rewriting_stops(result):
    with pytest.raises(hs.LimitExceeded):
        RuleSet(Rule("sin(u_)", result)).rewrite(parse("sin(x)"), max_steps=2000)
