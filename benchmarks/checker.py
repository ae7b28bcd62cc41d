"""Is an answer right? mpmath decides, by the same rules for every system.

Answers are text in the notation of the tests' oracle, where a parameter has a fixed value between 0.2 and 0.9.
"""

import ast
from collections.abc import Callable

import mpmath as mp

from tests import oracle
from tests.oracle import evaluate

RIGHT, WRONG, UNANSWERED, TIMED_OUT = "right", "wrong", "unanswered", "timed out"
UNCHECKED = "unchecked"  # the answer names a function that the oracle lacks: our fault, and never counted as wrong

_STEPS = ("1/31", "2/47")  # from the point of expansion, inside every radius of convergence in the corpus
_DIGITS = 30
_IN_A_SERIES = {"Sum", "RootSum", "Lambda", "log", "sqrt"}

oracle.FUNCTIONS.setdefault("lerchphi", mp.lerchphi)


def verdict(case: dict, answer: str | list[str]) -> str:
    """RIGHT or WRONG; UNANSWERED for what only restates the question, such as a sum that is left as a sum."""
    is_answer, is_true = _RULES[case["job"]]
    trees = [ast.parse(text, mode="eval").body for text in ([answer] if isinstance(answer, str) else answer)]
    if not trees or not all(is_answer(tree, case["var"]) for tree in trees):
        return UNANSWERED
    if set().union(*map(_calls, trees)) - {*oracle.FUNCTIONS, *_IN_A_SERIES, "Product", "Integral"}:
        return UNCHECKED
    try:
        with mp.workdps(2 * _DIGITS):
            return RIGHT if is_true(case, answer) else WRONG
    except (ArithmeticError, ValueError):  # a term is undefined, or the sum diverges
        return WRONG


def _calls(tree: ast.AST) -> set[str]:
    return {node.func.id for node in ast.walk(tree) if isinstance(node, ast.Call)}


def _holds(tree: ast.AST, x: str) -> bool:
    return any(isinstance(node, ast.Name) and node.id == x for node in ast.walk(tree))


def _is_series(tree: ast.AST, x: str) -> bool:
    """Sums of powers and logarithms, none of them multiplied by another, divided by or raised to a power."""

    def has_series(node: ast.AST) -> bool:
        return "Sum" in _calls(node) and _holds(node, x)

    def is_expanded(node: ast.AST) -> bool:
        match node:
            case ast.BinOp(op=ast.Mult()):
                return not (has_series(node.left) and has_series(node.right))
            case ast.BinOp(op=ast.Div()):
                return not has_series(node.right)
            case ast.BinOp(op=ast.Pow()):
                return not has_series(node.left) and not _holds(node.right, x)
            case ast.Call():
                return node.func.id in _IN_A_SERIES or not _holds(node, x)
        return True

    return has_series(tree) and not _calls(tree) & {"Derivative"} and all(map(is_expanded, ast.walk(tree)))


def _is_closed(tree: ast.AST, x: str) -> bool:
    return not _calls(tree) & {"Sum", "Integral", "hyper", "meijerg"}


def _is_rational(tree: ast.AST, x: str) -> bool:
    return not any(isinstance(node, ast.Call) and _holds(node, x) for node in ast.walk(tree))


def _anything(tree: ast.AST, x: str) -> bool:
    return True


def _cancel(terms: list) -> bool:
    return abs(mp.fsum(terms)) <= mp.mpf(10) ** -_DIGITS * max(map(abs, terms))


def _has_the_value(case: dict, answer: str) -> bool:
    points = [{case["var"]: evaluate(f"{case['x0']} + {step}")} for step in _STEPS]
    with mp.workdps(3 * _DIGITS):
        return all(_cancel([evaluate(case["f"], **at), -evaluate(answer, **at)]) for at in points)


def _annihilates_function(case: dict, answer: list[str]) -> bool:
    x, point = case["var"], mp.mpf(3) / 17
    derivatives = mp.diffs(lambda t: evaluate(case["f"], **{x: t}), point, len(answer) - 1)
    weights = [evaluate(c, **{x: point}) for c in answer]
    return any(weights) and _cancel([w * d for w, d in zip(weights, derivatives)])


def _annihilates_sequence(case: dict, answer: list[str]) -> bool:
    """At indices past those that a guess was made from."""
    n, first = case["var"], len(case.get("terms", range(5)))
    values = [evaluate(case["f"], **{n: first + i}) for i in range(len(answer) + 5)]
    rows = [[evaluate(c, **{n: first + i}) for c in answer] for i in range(6)]
    return any(map(any, rows)) and all(_cancel([w * v for w, v in zip(r, values[i:])]) for i, r in enumerate(rows))


def _is_the_known_equation(case: dict, answer: list[str]) -> bool:
    """Up to a factor."""
    ours, known = ([evaluate(c) for c in equation] for equation in (answer, case["known"]))
    return (
        len(ours) == len(known)
        and ours[-1]
        and all(_cancel([a * known[-1], -b * ours[-1]]) for a, b in zip(ours, known))
    )


def _are_the_coefficients(case: dict, answer: list[str]) -> bool:
    """At a point h so small that an error of 1/count! in the last coefficient would outweigh the remainder."""
    count = case["count"]
    bits = 4 * count * count.bit_length() // 3 + 64
    with mp.workprec(bits * (count + 1)):
        h = mp.ldexp(1, -bits)
        remainder = evaluate(case["f"], x=h) - mp.fsum(mp.ldexp(evaluate(c), -bits * i) for i, c in enumerate(answer))
        return len(answer) == count and abs(remainder) < h**count * 4**count


def _solves_recurrence(case: dict, answer: str) -> bool:
    values, order = [evaluate(value) for value in case["initial"]], len(case["f"]) - 1
    for n in range(16):
        *lower, top = (evaluate(c, n=n) for c in case["f"])
        values.append(-mp.fdot(lower, values[n : n + order]) / top)
    return all(oracle.close(answer, value, tolerance=10.0**-_DIGITS, n=n) for n, value in enumerate(values))


_RULES: dict[str, tuple[Callable, Callable]] = {
    "power_series": (_is_series, _has_the_value),
    "convert": (_is_closed, _has_the_value),
    "simple_de": (_is_rational, _annihilates_function),
    "coefficients": (_anything, _are_the_coefficients),
    "solve_recurrence": (_anything, _solves_recurrence),
    "guess": (_is_rational, _annihilates_sequence),
    "find_recursion": (_anything, _annihilates_sequence),
    "simple_re": (_anything, _is_the_known_equation),
    "re_to_de": (_anything, _is_the_known_equation),
}
