"""To and from SymPy, tree by tree and never through text. SymPy is used only once the caller has imported it."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any

from gmpy2 import mpq

from .core.errors import DomainError
from .core.expr import Add, Call, Expr, Mul, Num, Pow, Symbol, Tuple, as_integer, num
from .core.heads import HEADS, Unknown
from .core.limits import MAX_DEPTH, checkpoint, require_at_most
from .core.substitution import substitute
from .core.syntax.calls import ARITHMETIC, differentiated, parse_formula
from .special.spec import Function

# The functions that have the same name, arguments and branches on both sides. A like name alone proves nothing.
_SHARED_NAMES = """
    exp log sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan atan2 acot asec acsc asinh acosh
    atanh acoth asech acsch erf erfc erfi besselj bessely besseli besselk hankel1 hankel2 airyai airybi airyaiprime
    airybiprime legendre assoc_legendre hermite gegenbauer jacobi chebyshevt chebyshevu laguerre assoc_laguerre
    polylog expint fresnels fresnelc Ei Si Ci Shi Chi LambertW lowergamma uppergamma elliptic_k elliptic_e hyper
    gamma factorial factorial2 binomial rf ff polygamma zeta harmonic bernoulli euler catalan fibonacci floor re im
    Abs Mod KroneckerDelta Sum Product Integral Lambda pi E EulerGamma oo
"""
_SHARED = frozenset(_SHARED_NAMES.split())
_OUR_NAMES = {"RisingFactorial": "rf", "FallingFactorial": "ff", "Pi": "pi", "Exp1": "E", "Infinity": "oo"}
# What SymPy names and the table need not, as formulas in the arguments a and b.
_FORMULAS = {
    ("ImaginaryUnit", 0): "I",
    ("NegativeInfinity", 0): "-oo",
    ("GoldenRatio", 0): "(1 + sqrt(5))/2",
    ("log", 2): "log(a)/log(b)",
    ("sinc", 1): "sin(a)/a",
    ("beta", 2): "gamma(a)*gamma(b)/gamma(a + b)",
    ("ceiling", 1): "-floor(-a)",
    ("li", 1): "Ei(log(a))",
    ("lucas", 1): "fibonacci(a - 1) + fibonacci(a + 1)",
    ("jn", 2): "sqrt(pi/2)*besselj(a + 1/2, b)/sqrt(b)",
    ("yn", 2): "sqrt(pi/2)*bessely(a + 1/2, b)/sqrt(b)",
    ("UnevaluatedExpr", 1): "a",
}


def is_sympy(value: Any) -> bool:
    return "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Basic)


def from_sympy(value: Any, from_float: Callable[[Any], Expr]) -> Expr:
    """The expression of a SymPy expression; that of an `Eq` is lhs - rhs. Assumptions on symbols are dropped."""
    sympy = sys.modules["sympy"]
    named: dict[str, Any] = {}

    def visit(node: Any, depth: int) -> Expr:
        checkpoint()
        require_at_most(depth, MAX_DEPTH, "the nesting of an expression")
        name = type(node).__name__
        if isinstance(node, sympy.Rational):
            return num(mpq(node.p, node.q))
        if isinstance(node, sympy.Float):
            return from_float(node)
        if isinstance(node, sympy.Symbol):
            label = f"{node.name}_{node.dummy_index}" if isinstance(node, sympy.Dummy) else node.name
            if named.setdefault(label, node) != node or not node.is_commutative:
                raise DomainError(f"the SymPy symbols named {label} differ in their assumptions, or do not commute")
            return Symbol(label)
        if isinstance(node, sympy.Poly):
            return visit(node.as_expr(), depth)
        if isinstance(node, sympy.RootSum):
            root = node.fun.variables[0]
            return HEADS["RootSum"](visit(node.poly.as_expr(root), depth + 1), visit(node.fun, depth + 1))
        if isinstance(node, sympy.Lambda) and len(node.variables) == 1:
            return HEADS["Lambda"](visit(node.variables[0], depth + 1), visit(node.expr, depth + 1))
        if isinstance(node, sympy.Order):
            raise DomainError("an O term has no value; remove it with removeO()")
        args = [visit(arg, depth + 1) for arg in node.args]
        if isinstance(node, sympy.Tuple):
            return Tuple(args)
        if isinstance(node, sympy.core.function.AppliedUndef):
            return (HEADS[name] if name in HEADS and name not in _SHARED else Unknown(name))(*args)
        if isinstance(node, sympy.Eq) and not depth:
            return args[0] - args[1]
        if not type(node).__module__.startswith("sympy."):
            name = f"{type(node).__module__}.{name}"
        return _from_call(_OUR_NAMES.get(name, name), args)

    return visit(value, 0)


def _from_call(name: str, args: list[Expr]) -> Expr:
    if name in ("Add", "Mul", "Pow"):
        return ARITHMETIC[name][1](*args)
    if name == "Derivative":
        return differentiated(args[0], args[1:])
    if name in ("Sum", "Product", "Integral"):
        body = args[0]
        for limits in args[1:]:
            body = _over_range(name, body, limits)
        return body
    if (name, len(args)) in _FORMULAS:
        return substitute(parse_formula(_FORMULAS[name, len(args)]), dict(zip(map(Symbol, "ab"), args)))
    if name in _SHARED and name in HEADS:
        return HEADS[name](*args)
    raise DomainError(f"SymPy's {name} has no counterpart here")


def _over_range(name: str, body: Expr, limits: Expr) -> Expr:
    """SymPy takes a sum over a reversed range for minus the sum over the gap (Karr); here it would be empty."""
    if name != "Integral" and len(limits.args) == 3 and not any(e == HEADS["oo"]() for e in limits.walk()):
        k, low, high = limits.args
        if (as_integer(high - low) or 0) < -1:
            gap = HEADS[name](body, (k, high + 1, low - 1))
            return -gap if name == "Sum" else 1 / gap
    return HEADS[name](body, limits)


def to_sympy(e: Expr) -> Any:
    """The SymPy expression. A function that SymPy lacks gives way to its definition, or stays undefined there."""
    if "sympy" not in sys.modules:
        raise DomainError("import sympy first, and call sympy.sympify on the expression")
    sympy = sys.modules["sympy"]
    if type(e) is Num:
        return sympy.Rational(int(e.value.numerator), int(e.value.denominator))
    if type(e) is Symbol:
        return sympy.Symbol(e.name)
    if type(e) is not Call:
        build = {Add: sympy.Add, Mul: sympy.Mul, Pow: sympy.Pow, Tuple: sympy.Tuple}[type(e)]
        return build(*map(to_sympy, e.args))
    head = e.head
    if head.name not in _SHARED and isinstance(head, Function) and head.definition:
        return to_sympy(head.formula(head.definition, e.args))
    args = [*map(to_sympy, e.args)]
    if isinstance(head, Unknown):
        function = sympy.Function(head.letter)
        if not head.order:
            return function(*args)
        t = args[0] if args[0].is_Symbol else sympy.Dummy("t")
        return function(t).diff(t, head.order).subs(t, args[0])
    if head.name == "RootSum":
        return sympy.RootSum(args[0], args[1], args[1].variables[0])
    if head.name in _SHARED:
        return getattr(sympy, head.name)(*args) if args else getattr(sympy, head.name)
    return sympy.Function(head.name)(*args)


def sympy_equation(lhs: Expr, rhs: Expr) -> Any:
    """SymPy's `Eq`."""
    sides = to_sympy(lhs), to_sympy(rhs)
    return sys.modules["sympy"].Eq(*sides)
