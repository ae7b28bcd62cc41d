"""LaTeX, within what amsmath, MathJax, KaTeX and matplotlib all understand."""

from __future__ import annotations

import re

from ..expr import HALF, Add, Call, Expr, I, Num, Pow, Symbol, Tuple, is_natural
from ..heads import Unknown, is_call
from ..limits import checkpoint
from ..syntax.tokens import GREEK
from .order import as_quotient, is_binder, is_unknown, ordered_terms, power_function, signed_sum
from .templates import MARKS, filled, fits

_SIGNS = {"Sum": r"\sum", "Product": r"\prod"}
_ESCAPES = {c: "\\" + c for c in "_$%#{}"}
_LIKE_LATIN = "Alpha Beta Epsilon Zeta Eta Iota Kappa Mu Nu Omicron omicron Rho Tau Chi"  # LaTeX has no such macros
_NAMED_FUNCTION = r"(\\[a-z]+|\\operatorname\{\w+\})\\left\(#1\\right\)"


def to_latex(e: Expr, inline: bool = False) -> str:
    """e as LaTeX source. `inline` writes quotients with a slash, as exponents and indices want them."""
    checkpoint()
    if type(e) is Symbol:
        return _name(e.name, "mathit")
    if type(e) is Call:
        return _call(e)
    if type(e) is Tuple:
        return _bracketed(_list(e.args))
    if type(e) is Add:
        return signed_sum([_factor(t, inline) if type(t) is Add else to_latex(t, inline) for t in ordered_terms(e)])
    negative, above, below = as_quotient(e)
    if not below:
        text = _product(above, inline, alone=False)
    elif inline:
        divisor = _product(below, True, alone=False)
        text = f"{_product(above, True, alone=False)}/{divisor if len(below) == 1 else _bracketed(divisor)}"
    else:
        after = [factor for factor in above if is_binder(factor) or is_unknown(factor)]
        text = rf"\frac{{{_product([f for f in above if f not in after], False)}}}{{{_product(below, False)}}}"
        text += f" {_product(after, False)}" if after else ""
    return "-" + text if negative else text


def as_words(text: str) -> str:
    """Plain text within a formula. Nothing in it is taken for markup."""
    safe = re.sub(r"[^\w ,.()*/+=!<>-]", "?", text)
    return r"\_".join(rf"\text{{{piece}}}" for piece in safe.split("_"))


def _bracketed(text: str) -> str:
    return rf"\left({text}\right)"


def _list(items: tuple[Expr, ...]) -> str:
    return ", ".join(map(to_latex, items))


def _name(name: str, style: str) -> str:
    """A user's name, with Greek letters and a subscript. Nothing in it can act as a command."""
    if parts := re.fullmatch(r"([A-Za-z]+)(?:_([A-Za-z0-9]+)|([0-9]+))", name):
        return f"{_name(parts[1], style)}_{{{_name(parts[2] or parts[3], 'mathrm')}}}"
    if name in GREEK and name not in _LIKE_LATIN.split():
        return "\\" + name
    if name.isascii() and (name.isdigit() or (len(name) == 1 and name.isalpha())):
        return name
    escaped = "".join(c if c.isalnum() else _ESCAPES.get(c, "?") for c in name)
    return rf"\{style}{{{escaped}}}"


def _product(factors: list[Expr], inline: bool, alone: bool = True) -> str:
    """The factors side by side. A single one needs no brackets if it stands `alone`, as above a fraction bar."""
    if alone and len(factors) == 1:
        return to_latex(factors[0], inline)
    text = ""
    for i, factor in enumerate(factors):
        written = _factor(factor, inline)
        if is_binder(factor) and i < len(factors) - 1:
            written = _bracketed(written)
        gap = r"\, " if text.endswith("!") else " "
        if written[0].isdigit():
            gap = r" \cdot "
        text += gap + written if text else written
    return text or "1"


def _factor(e: Expr, inline: bool) -> str:
    if type(e) is Num:
        return str(e.value)
    if type(e) is Pow:
        return _power(e)
    return _bracketed(to_latex(e, inline)) if type(e) is Add else to_latex(e, inline)


def _operand(e: Expr) -> str:
    """e under an exponent or before a factorial mark."""
    text = to_latex(e)
    if type(e) is Call:
        closed = not e.args or text.endswith(r"\right)") or (text.endswith("}") and "^" not in text)
        return text if closed and not e.head.binds else _bracketed(text)
    return text if type(e) is Symbol or is_natural(e) else _bracketed(text)


def _power(e: Pow) -> str:
    base, exponent = e.base, e.exponent
    if e == I:
        return "i"
    if type(exponent) is Num and exponent.value.numerator == 1 and exponent.value.denominator < 10:
        if exponent == HALF:
            return rf"\sqrt{{{to_latex(base)}}}"
        if is_natural(base):  # the real root and the principal one differ for other bases
            return rf"\sqrt[{exponent.value.denominator}]{{{to_latex(base)}}}"
    raised = f"^{{{to_latex(exponent, inline=not power_function(e) or exponent.size < 12)}}}"
    if type(base) is Call and is_natural(exponent) and (named := re.fullmatch(_NAMED_FUNCTION, base.head.latex)):
        return named[1] + raised + _bracketed(_list(base.args))
    return _operand(base) + raised


def _call(e: Call) -> str:
    head, args = e.head, e.args
    if isinstance(head, Unknown):
        mark = "'" * head.order if head.order <= 3 else f"^{{({head.order})}}"
        return _name(head.letter, "operatorname") + mark + _bracketed(_list(args))
    if head.binds:
        return _binder(e)
    if head.name in MARKS:
        return _operand(args[0]) + MARKS[head.name]
    if fits(head.latex, e):
        indices = args[:-1] if "_{#1" in head.latex else ()
        return filled(head.latex, e, lambda arg: to_latex(arg, inline=arg in indices), _operand)
    if len(args) > 1 and fits(head.latex, usual := Call(head, args[:-1])):  # an optional argument is an order
        return f"{_call(usual)}^{{{_bracketed(to_latex(args[-1], True))}}}"
    if [type(arg) is Tuple for arg in args] == [True, True, False]:
        upper, lower = (_list(arg.args) or "-" for arg in args[:2])
        return f"{{}}_{{{len(args[0].args)}}}F_{{{len(args[1].args)}}}" + _bracketed(
            f"{upper}; {lower}; {to_latex(args[2])}"
        )
    return _name(head.name, "operatorname") + (_bracketed(_list(args)) if args else "")


def _binder(e: Call) -> str:
    variable, inner, ends = e.head.split(e.args)
    letter, body = to_latex(variable), _factor(inner[-1], False) if type(inner[-1]) is Add else to_latex(inner[-1])
    if body[0] == "-":
        body = _bracketed(body)
    if is_call(e.args[-1], "Lambda"):
        return rf"\sum_{{{letter}\,:\,{to_latex(inner[0], True)} = 0}} {body}"
    low, high = (to_latex(end, True) for end in ends)
    if e.head.name in _SIGNS:
        return f"{_SIGNS[e.head.name]}_{{{letter}={low}}}^{{{high}}} {body}"
    return rf"\int_{{{low}}}^{{{high}}} {body} \, d{letter}"
