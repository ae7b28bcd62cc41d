"""What the table says about a function, as text for a reader."""

from __future__ import annotations

import re

from ..core.errors import DomainError
from ..core.expr import Call, Expr
from ..core.heads import HEADS, Unknown, head_named
from ..core.printing.text import to_text
from ..core.syntax.parser import parse_formula
from .spec import Function


def entries() -> list[Function]:
    """All functions of the table, by name."""
    return sorted((head for head in HEADS.values() if isinstance(head, Function)), key=lambda f: f.name.lower())


def signature(entry: Function) -> str:
    return f"{entry.name}({', '.join(entry.parameter_names)})"


def _moved(entry: Function, parameter: str, step: int) -> Expr:
    return Call(entry, tuple(p + step if p.name == parameter else p for p in entry.parameters))


def _combination(coefficients: tuple[str, ...], unknowns: list[Expr], rhs: str) -> str:
    """The equation with its terms in the order given, the last first."""
    terms = [to_text(parse_formula(c) * unknown) for c, unknown in zip(coefficients, unknowns) if c != "0"]
    return f"{' + '.join(reversed(terms)).replace('+ -', '- ')} = {to_text(parse_formula(rhs))}"


def facts(entry: Function) -> list[tuple[str, str]]:
    """The entry's formulas and other names, each with a label."""
    x = entry.parameters[-1]
    found = []
    if entry.definition:
        found.append(("definition", to_text(parse_formula(entry.definition))))
    if entry.derivative_formula:
        found.append(("derivative", to_text(parse_formula(entry.derivative_formula))))
    if entry.equation:
        unknowns: list[Expr] = [Call(Unknown("F", i), (x,)) for i in range(len(entry.equation))]
        found.append(("equation", _combination(entry.equation, unknowns, entry.rhs)))
    for target, formula in entry.ladders.items():
        name, sign, _ = target.split()
        primed = re.sub(r"\bF(\d?)\b", lambda m: "F" + "'" * int(m[1] or 0) + f"({x.name})", formula)
        found.append(("recurrence", f"{to_text(_moved(entry, name, int(sign + '1')))} = {primed}"))
    if shift := entry.shift:
        members = [_moved(entry, shift.parameter, i) for i in range(len(shift.coefficients))]
        found.append(("recurrence", _combination(shift.coefficients, members, shift.rhs)))
    names = [entry.mathematica] * entry.mathematica.isidentifier() + [*entry.aliases, *entry.spellings]
    if others := [name for name in dict.fromkeys(names) if name != entry.name]:
        found.append(("also reads", ", ".join(others)))
    return found


def help_text(name: str) -> str:
    """The signature, summary, reference and formulas of the function with this name."""
    entry = head_named(name)
    if not isinstance(entry, Function):
        raise DomainError(f"{name} is no function of the table")
    lines = [f"  {label + ':':<12}{text}" for label, text in [("reference", entry.reference), *facts(entry)]]
    return "\n".join([f"{signature(entry)}: {entry.summary}", *lines])
