"""python-flint: arithmetic on truncated series over the rationals."""

import ast
import operator
from typing import Any

import flint

from ..worker import Clock

_OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}


def _value(node: ast.AST, x: Any) -> Any:
    match node:
        case ast.Constant():
            return node.value
        case ast.UnaryOp():
            return -_value(node.operand, x)
        case ast.BinOp():
            return _OPERATORS.get(type(node.op), pow)(_value(node.left, x), _value(node.right, x))
        case ast.Call():
            return getattr(_value(node.args[0], x), node.func.id)()
    return x


def _coefficients(case: dict, clock: Clock) -> list:
    """The clock stops at the series, whose coefficients share one denominator and are not yet in lowest terms."""
    tree, flint.ctx.cap = ast.parse(case["f"], mode="eval").body, case["count"]
    with clock:
        series = _value(tree, flint.fmpq_series([0, 1], prec=case["count"]))
    return [series[i] for i in case.get("indices", range(case["count"]))]


def fmpq_series(case: dict, clock: Clock) -> list[str]:
    return [str(c) for c in _coefficients(case, clock)]


def digest(case: dict, clock: Clock) -> dict:
    return {"hashes": [[hash(int(c.p)), hash(int(c.q))] for c in _coefficients(case, clock)]}
