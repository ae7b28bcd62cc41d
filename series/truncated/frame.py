"""The point of expansion: how the user's variable x and the small positive variable t are tied."""

from __future__ import annotations

from typing import NamedTuple

from ...core.errors import DomainError
from ...core.expr import ONE, Expr, Pow, Symbol, base_and_exponent, factors_of, is_infinite, mul
from ...core.heads import has_call, is_call
from ...core.substitution import fresh_symbol, substitute
from ...special.exponential import OO, log


def positive_powers(e: Expr, t: Symbol) -> Expr:
    """e with the powers of a positive t taken out of powers and logarithms: sqrt(2/t) is sqrt(2)*t**(-1/2)."""
    if t not in e.free_symbols or not e.args:
        return e
    args = [positive_powers(arg, t) for arg in e.args]
    if type(e) is Pow or is_call(e, "log"):
        powers = [
            f
            for f in factors_of(args[0])
            if base_and_exponent(f)[0] == t and t not in base_and_exponent(f)[1].free_symbols
        ]
        if powers and args[0] != t:
            exponent, rest = base_and_exponent(powers[0])[1], args[0] / powers[0]
            if type(e) is Pow:
                return mul(t ** (exponent * args[1]), rest ** args[1])
            return exponent * log(t) + log(rest)
    return e if tuple(args) == e.args else e.rebuild(args)


class Frame(NamedTuple):
    """x = point + orientation*t, or x = orientation/t at infinity."""

    x: Symbol
    t: Symbol
    point: Expr
    orientation: int

    @classmethod
    def of(cls, f: Expr, x: Symbol, point: Expr, side: str) -> Frame:
        if side not in ("+", "-"):
            raise DomainError(f'the side must be "+" or "-", not {side!r}')
        if x in point.free_symbols or (
            has_call(point, "oo") and point not in (OO, -OO) and not has_call(point, "Sum", "Integral")
        ):
            raise DomainError(f"{point} cannot be the point of an expansion in {x}")
        orientation = -1 if point == -OO or (side == "-" and point != OO) else 1
        return cls(x, x if point == 0 and orientation == 1 else fresh_symbol("t u v", f, x, point), point, orientation)

    @property
    def infinite(self) -> bool:
        return is_infinite(self.point)

    def localised(self, f: Expr) -> Expr:
        """f as a function of t."""
        if self.t == self.x:
            return positive_powers(f, self.t)
        moved = self.orientation / self.t if self.infinite else self.point + self.orientation * self.t
        return positive_powers(substitute(f, {self.x: moved}), self.t)

    @property
    def base(self) -> Expr:
        """The positive quantity of which t is the power `direction`."""
        if self.infinite:
            return self.orientation * self.x
        return self.x - self.point if self.orientation > 0 else self.point - self.x

    @property
    def direction(self) -> int:
        return -1 if self.infinite else 1

    def restored(self, e: Expr) -> Expr:
        """A function of t as a function of x."""
        if self.t not in e.free_symbols or self.t == self.x:
            return e
        if self.infinite:
            e = positive_powers(substitute(e, {self.t: ONE / self.t}), self.t)
        return substitute(e, {self.t: self.base})
