"""Mathematica's input form, which the parser reads back too."""

from __future__ import annotations

import re

from ..expr import HALF, Call, Expr, Pow, Symbol
from ..heads import Unknown, is_call
from ..syntax.reader import GLUED_TO_E
from .order import power_function
from .templates import filled, fits
from .text import LinePrinter


class _MathematicaPrinter(LinePrinter):
    def write(self, e: Expr) -> str:
        if type(e) is not Symbol:
            return super().write(e)
        if indexed := re.fullmatch(r"([A-Za-z])_(0|[1-9][0-9]*)", e.name):  # an underscore would make a pattern
            return f"Subscript[{indexed[1]}, {indexed[2]}]"
        return e.name if super().write(e) == e.name else f'Symbol["{e.name}"]'

    def is_atom(self, e: Expr) -> bool:
        return super().is_atom(e) and not power_function(e)

    def listed(self, items: list[str]) -> str:
        return f"{{{', '.join(items)}}}"

    def power(self, e: Pow) -> str:
        if e.exponent == HALF:
            return f"Sqrt[{self.write(e.base)}]"
        base = self.atom(e.base)
        return f"{f'({base})' if base in ('e', *GLUED_TO_E) else base}^{self.atom(e.exponent)}"

    def call(self, e: Call) -> str:
        head, name = e.head, e.head.mathematica
        if not e.args:
            return name or head.name
        if isinstance(head, Unknown) and head.order > 3:
            name = f"Derivative[{head.order}][{head.letter}]"
        elif head.name == "Lambda":
            name = "Function"
        elif head.binds and is_call(function := e.args[-1], "Lambda"):
            polynomial = Call(function.head, (function.args[0], e.args[0]))
            return f"{name or head.name}[{self.write(polynomial)}, {self.write(function)}]"
        elif "#" in name:
            if fits(name, e):
                return filled(re.sub(r"\((#[0-9])\)", r"\1", name), e, self.write, self.atom)
            name = ""
        return f"{name or head.name}[{', '.join(map(self.write, e.args))}]"


def to_mathematica(e: Expr) -> str:
    """e as Mathematica reads it. A function that has no name there keeps ours."""
    return _MathematicaPrinter().write(e)
