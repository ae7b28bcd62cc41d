"""What a result assumes of its parameters: wherever it is defined, it holds."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from gmpy2 import mpq

from ...core.expr import Call, Expr, Pow, Symbol, add, coefficient_and_rest, distribute, is_negative, terms_of
from ...core.heads import is_call
from ...poly.algebraic import irreducible_factors
from ...poly.dense import Scalar
from ...poly.fractions import as_int, rational_term, support
from ...special.exponential import PI
from ..kernels.field import KernelField


def conditions_of(
    field: KernelField, k: Symbol, terms: Iterable[tuple[Expr, int]], positive: list[Scalar]
) -> list[str]:
    """The conditions under which each term is defined for every k from its start on, as text."""
    found = [f"{field.to_expr(value)} > 0" for value in positive]
    excluded: list[Scalar] = []  # each is none of 0, -1, -2, ...
    for term, start in terms:
        # 1/gamma is entire, and the index of an inner sum is no parameter.
        entire = [
            n.base for n in term.walk() if type(n) is Pow and is_call(n.base, "gamma") and is_negative(n.exponent)
        ]
        for node in term.walk():
            if node.free_symbols - {k} and node.free_symbols <= term.free_symbols | {k} and node not in entire:
                found += _conditions(field, k, node, start, excluded)
    weakest = [a for a in dict.fromkeys(excluded) if not any((as_int(a - b) or 0) > 0 for b in excluded)]
    for a in weakest:
        if any(as_int(a + b) is not None and a + b <= 1 for b in weakest):
            found.append(_not_integer(field, a))
        else:
            found.append(f"{distribute(field.to_expr(a, factored=False))} is not 0 or a negative integer")
    return [text for text in dict.fromkeys(found) if text.replace("!=", ">") not in found or "!=" not in text]


def _not_integer(field: KernelField, a: Scalar) -> str:
    forms = [str(distribute(field.to_expr(b - rational_term(b) // 1, factored=False))) for b in (a, -a)]
    return f"{min(forms, key=lambda text: (text.count('-'), text))} is not an integer"


def _conditions(field: KernelField, k: Symbol, node: Expr, start: int, excluded: list[Scalar]) -> Iterator[str]:
    x = field.symbol(k)
    if is_call(node, "gamma", "factorial", "harmonic") and node.args[0].free_symbols - {k}:
        value = field.substitute(field.from_expr(node.args[0]), x, mpq(start))
        excluded.append(value if is_call(node, "gamma") else value + 1)
    elif is_call(node, "polygamma") and node.args[1].free_symbols - {k}:
        excluded.append(field.substitute(field.from_expr(node.args[1]), x, mpq(start)))
    elif is_call(node, "atan2"):
        yield from (f"{arg} is real" for arg in reversed(node.args) if arg.free_symbols)
    elif is_call(node, "log"):
        yield from _not_zero(field, node.args[0])
    elif type(node) is Pow and all(map(is_negative, terms_of(node.exponent))) and node.base.free_symbols - {k}:
        base = node.base
        if is_call(base, "rf"):
            excluded.append(field.from_expr(base.args[0]))
        elif is_call(base, "sin", "cos") and not support(ratio := field.from_expr(base.args[0] / PI)) & support(
            field.pi
        ):
            yield _not_integer(field, ratio + mpq(int(is_call(base, "cos")), 2))
        elif k not in base.free_symbols and not is_call(base, "gamma", "factorial"):
            yield from _not_zero(field, base)
        elif type(base) is not Call and not support(value := field.from_expr(base)) & field.mask_of(k) & ~x.mask:
            for q, _ in irreducible_factors(field, field.quotient_in(value, x)[0]):
                if len(q) == 2 and not field.is_constant(q[0]):
                    excluded.append(q[0] + start)
                elif not all(map(field.is_constant, q)):
                    yield f"{field.to_expr(field.polynomial(q, x))} != 0 for every integer {k} >= {start}"


def _not_zero(field: KernelField, e: Expr) -> Iterator[str]:
    for base, multiplicity in field.factors(field.from_expr(e)):
        if multiplicity > 0 and not field.is_constant(base) and field.sign(base) == 0:
            terms = terms_of(distribute(field.to_expr(base, factored=False)))
            first = min(
                (term for term in terms if term.free_symbols), key=lambda term: coefficient_and_rest(term)[1].key
            )
            signed = [-term if is_negative(first) else term for term in terms]
            left = [term for term in signed if term.free_symbols and not is_negative(term)]
            yield f"{add(*left)} != {add(*[-term for term in signed if term not in left])}"
