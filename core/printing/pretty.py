"""Formulas in two dimensions, for a terminal."""

from __future__ import annotations

from textwrap import fill

from ..expr import HALF, Add, Call, Expr, I, Num, Pow, Symbol, Tuple, is_natural, is_negative
from ..heads import is_call
from ..limits import checkpoint
from ..syntax.tokens import GREEK
from .boxes import Box, beside, bracketed, fraction, radical, raised, stacked, text_box
from .order import as_quotient, is_binder, is_unknown, ordered_terms
from .templates import MARKS
from .text import to_text

_SIGNS = {"Product": Box(["┬──┬", "│  │", "│  │"], 1), "Integral": Box(["⌠", "│", "⌡"], 1)}
_SUM = Box(["___", "╲  ", "╱  ", "‾‾‾"], 1)
_SMALL_DIGITS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def to_pretty(e: Expr, width: int = 80, prefix: str = "", suffix: str = "", rhs: Expr | None = None) -> str:
    """e, or the equation e = rhs, between a prefix and a suffix, on lines of at most `width` characters.

    A long sum breaks between its terms. If a single term is too wide, all is written as plain text.
    """
    sides = [e] if rhs is None else [e, rhs]
    pieces: list[Box] = []
    for side in sides:
        first, *rest = _terms(side, False) if type(side) is Add else [_box(side)]
        pieces += [beside(" = ", first) if pieces else first, *rest]
    pieces[0] = beside(prefix, pieces[0])
    pieces[-1] = beside(pieces[-1], suffix)
    if any(piece.width > width for piece in pieces):
        return fill(prefix + " = ".join(map(to_text, sides)) + suffix, max(width, 1), break_on_hyphens=False)
    rows: list[list[Box]] = [[]]
    used = 0
    for piece in pieces:
        if used + piece.width > width:
            rows.append([])
            used = 0
        rows[-1].append(piece)
        used += piece.width
    blocks = ["\n".join(line.rstrip() for line in beside(*row).lines) for row in rows]
    return ("\n\n" if any("\n" in block for block in blocks) else "\n").join(blocks)


def _terms(e: Add, inline: bool) -> list[Box]:
    """Each term with the sign before it."""
    boxes: list[Box] = []
    for term in ordered_terms(e):
        if not boxes:
            boxes.append(_factor(term, inline) if type(term) is Add else _box(term, inline))
        else:
            boxes.append(beside(" - " if is_negative(term) else " + ", _unsigned(term, inline)))
    return boxes


def _box(e: Expr, inline: bool = False) -> Box:
    """`inline` writes quotients with a slash, as exponents and ranges want them."""
    checkpoint()
    if type(e) is Symbol:
        return text_box(GREEK.get(e.name, e.name))
    if type(e) is Call:
        return _call(e, inline)
    if type(e) is Tuple:
        return bracketed(_joined([_box(arg, inline) for arg in e.args], ", "))
    if type(e) is Add:
        return beside(*_terms(e, inline))
    box = _unsigned(e, inline)
    return beside("- " if box.lines[box.baseline][0] == "─" else "-", box) if is_negative(e) else box


def _joined(boxes: list[Box], gap: str) -> Box:
    return beside("", *[part for box in boxes for part in (gap, box)][1:])


def _unsigned(e: Expr, inline: bool) -> Box:
    _, above, below = as_quotient(e)
    if not below:
        return _product(above, inline)
    if inline:
        divisor = _product(below, True)
        return beside(_product(above, True), "/", divisor if len(below) == 1 else bracketed(divisor))
    after = [factor for factor in above if is_binder(factor) or is_unknown(factor)]
    above = [factor for factor in above if factor not in after]
    box = fraction(*[_box(f[0]) if len(f) == 1 and type(f[0]) is Add else _product(f, False) for f in (above, below)])
    return beside(box, " ", _product(after, False)) if after else box


def _product(factors: list[Expr], inline: bool) -> Box:
    parts: list[Box | str] = []
    for i, factor in enumerate(factors):
        box = _factor(factor, inline)
        if i:
            parts.append("·" if type(factor) is Pow and is_natural(factor.base) and factor.exponent != HALF else " ")
        parts.append(bracketed(box) if is_binder(factor) and i < len(factors) - 1 else box)
    return beside(*parts or ["1"])


def _factor(e: Expr, inline: bool) -> Box:
    if type(e) is Num:
        return text_box(str(e.value))
    if type(e) is not Pow:
        return bracketed(_box(e, inline)) if type(e) is Add else _box(e, inline)
    if e == I:
        return text_box("i")
    if e.exponent == HALF:
        simple = type(e.base) is Symbol or is_natural(e.base) or (type(e.base) is Call and not e.base.args)
        return beside("√", _box(e.base)) if simple else radical(_box(e.base, inline))
    base = _operand(e.base, inline)
    if is_natural(e.exponent) and len(base.lines) == 1:
        return beside(base, str(e.exponent.key[1]).translate(_SMALL_DIGITS))
    return raised(base, _box(e.exponent, True))


def _operand(e: Expr, inline: bool) -> Box:
    """e under an exponent or before a factorial mark."""
    closed = type(e) is Symbol or is_natural(e) or (type(e) is Call and not (e.head.binds or e.head.name in MARKS))
    return _box(e, inline) if closed else bracketed(_box(e, inline))


def _call(e: Call, inline: bool) -> Box:
    name, macro = e.head.name, e.head.latex.removesuffix(r"\left(#1\right)").removeprefix("\\")
    if not e.args:
        return text_box("∞" if macro == "infty" else GREEK.get(macro, macro if len(macro) == 1 else name))
    if e.head.binds:
        return _binder(e)
    if name in MARKS:
        return beside(_operand(e.args[0], inline), MARKS[name])
    return beside(GREEK.get(macro, name), bracketed(_joined([_box(arg, inline) for arg in e.args], ", ")))


def _binder(e: Call) -> Box:
    variable, inner, ends = e.head.split(e.args)
    letter, sign, body = _box(variable), _SIGNS.get(e.head.name, _SUM), _box(inner[-1])
    if type(inner[-1]) is Add:
        body = bracketed(body)
    if is_call(e.args[-1], "Lambda"):
        return beside(stacked(None, sign, beside(letter, ": ", _box(inner[0], True), " = 0")), " ", body)
    low, high = (_box(end, True) for end in ends)
    if e.head.name == "Integral":
        return beside(stacked(high, sign, low), " ", body, " d", letter)
    return beside(stacked(high, sign, beside(letter, " = ", low)), " ", body)
