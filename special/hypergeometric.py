"""The generalised hypergeometric function, whose entry depends on the numbers of its parameters."""

from __future__ import annotations

from collections.abc import Sequence

from ..core.errors import DomainError
from ..core.expr import ONE, ZERO, Expr, Symbol, Tuple, add, mul
from ..core.substitution import fresh_symbol
from .binders import Sum
from .factorials import factorial, rf
from .spec import ARGUMENT, Case, Function, Ladder, derivative_symbol, nonpositive_integer


def _theta_product(shifts: Sequence[Expr]) -> list[Expr]:
    """The product of all (theta + shift), theta = z*d/dz, as the coefficients of z**i * (d/dz)**i."""
    coefficients: list[Expr] = [ONE]
    for shift in shifts:
        coefficients = [
            (shift + i) * c + below for i, (c, below) in enumerate(zip([*coefficients, ZERO], [ZERO, *coefficients]))
        ]
    return coefficients


def _exact(a: Expr, b: Expr, x: Expr) -> Expr | None:
    ends = [-int(p.key[1]) for p in a.args if nonpositive_integer(p)]
    if any(nonpositive_integer(q) and (not ends or -q.key[1] < min(ends)) for q in b.args):
        raise DomainError(
            "a lower parameter of hyper is 0 or a negative integer, and the series does not end before it"
        )
    return ONE if x == 0 else None


def _terminating(a: Expr, b: Expr, x: Expr) -> Expr | None:
    ends = [-int(p.key[1]) for p in a.args if nonpositive_integer(p)]
    if not ends:
        return None
    k: Symbol = fresh_symbol("k", a, b, x)
    term = mul(*[rf(p, k) for p in a.args]) / mul(*[rf(q, k) for q in b.args]) * x**k / factorial(k)
    return Sum(term, (k, 0, min(ends)))


def _cancelled(a: Expr, b: Expr, x: Expr) -> Expr | None:
    for i, p in enumerate(a.args):
        if p in b.args:
            j = b.args.index(p)
            return hyper(a.args[:i] + a.args[i + 1 :], b.args[:j] + b.args[j + 1 :], x)
    return None


class _Hypergeometric(Function):
    def check(self, args: tuple[Expr, ...]) -> None:
        if type(args[0]) is not Tuple or type(args[1]) is not Tuple:
            raise DomainError("hyper takes two lists of parameters and an argument: hyper((a, b), (c,), x)")
        super().check((*self.indices(args), args[2]))

    def partial(self, args: tuple[Expr, ...], position: int) -> Expr:
        if position != 2:
            return super().partial(args, position)
        a, b, x = args
        if ZERO in a.args:
            return ZERO
        return mul(*a.args) / mul(*b.args) * hyper([p + 1 for p in a.args], [q + 1 for q in b.args], x)

    def indices(self, args: tuple[Expr, ...]) -> tuple[Expr, ...]:
        return args[0].args + args[1].args

    def with_indices(self, args: tuple[Expr, ...], indices: Sequence[Expr]) -> tuple[Expr, ...]:
        p = len(args[0].args)
        return Tuple(indices[:p]), Tuple(indices[p:]), args[2]

    def equation_for(self, args: tuple[Expr, ...]) -> tuple[list[Expr], Expr]:
        """(d/dz) * product(theta + b - 1) = product(theta + a), DLMF 16.8.3."""
        lower, upper = _theta_product(args[1].args), _theta_product(args[0].args)
        terms: list[list[Expr]] = [[] for _ in range(max(len(lower) + 1, len(upper)))]
        for i, c in enumerate(lower):
            terms[i + 1].append(c * ARGUMENT**i)
        for i, c in enumerate(upper):
            terms[i].append(-c * ARGUMENT**i)
        return [add(*parts) for parts in terms], ZERO

    def ladder_for(self, args: tuple[Expr, ...], position: int) -> Ladder | None:
        """DLMF 16.3.2 and 16.3.4."""
        step = 1 if position < len(args[0].args) else -1
        divisor = self.indices(args)[position] + min(step, 0)
        return Ladder(position, step, derivative_symbol(0) + ARGUMENT * derivative_symbol(1) / divisor)


hyper = _Hypergeometric(
    "hyper",
    "a, b, x",
    "the generalised hypergeometric function pFq with the lists a and b of upper and lower parameters",
    "DLMF 16.2",
    mathematica="HypergeometricPFQ",
    aliases=("hypergeom", "hypergeometric"),
    exact=_exact,
    reductions=[
        Case("a, b, x", _terminating),
        Case("a, b, x", _cancelled),
        Case("(), (), x", "exp(x)"),
        Case("(a,), (), x", "(1 - x)**(-a)"),
    ],
)
