"""Which names in the text of an equation stand for its unknown: `a`, and not `n`, in n(n + 1)a(n)."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from .grammar import BRACKETS
from .tokens import Token

DERIVATIVES = ("diff", "Diff", "D", "Derivative")


class Unknowns(NamedTuple):
    """The unknown functions, which may stand without their `variable`, and the unknown sequences."""

    functions: frozenset[str] = frozenset()
    sequences: frozenset[str] = frozenset()
    variable: str = "x"


def find_unknowns(tokens: list[Token], is_free: Callable[[str], bool], square_only: bool) -> Unknowns:
    """Among the names that are free, those with primes or under a derivative, or else those that are called.

    A name within the brackets of such a call is a variable, and a bracket after it is a factor. With `square_only`,
    round brackets make no sequence.
    """
    kinds = [token[0] for token in tokens] + [""] * 5
    names = [token[1] if token[0] in ("name", "greek") else "" for token in tokens] + [""] * 5
    differentiated, called, variables, arguments = set(), set(), set(), []
    within_call, opens_call = [False], False
    for i, name in enumerate(names[:-5]):
        if kinds[i] in BRACKETS:
            within_call.append(opens_call or within_call[-1])
        elif kinds[i] in BRACKETS.values() and len(within_call) > 1:
            within_call.pop()
        opens_call = False
        if not name or name in DERIVATIVES or not is_free(name):
            continue
        if within_call[-1]:
            variables.add(name)
        derived = names[i - 2] in DERIVATIVES and kinds[i - 1] in BRACKETS and kinds[i + 1] in (",", "(", "[")
        operator = i >= 5 and names[i - 5] == "Derivative" and kinds[i - 2 : i] == ["]", "["]
        if derived or operator or kinds[i + 1] == "'":
            differentiated.add(name)
            after = i + 2 if kinds[i + 1] in ("'", "]") else i + 1
            if (kinds[after] in ("(", "[") and kinds[after + 2] in (")", "]")) or (derived and kinds[after] == ","):
                arguments.append(names[after + 1] or names[after + 2])
        if kinds[i + 1] in ("(", "[") or (name.endswith("_") and kinds[i + 1] == "{"):
            opens_call = (tokens[i + 1][3] and not square_only) or kinds[i + 1] == "["
            if opens_call and not (kinds[i + 2] == "number" and kinds[i + 3] in BRACKETS.values()):
                called.add(name.removesuffix("_"))
    functions = frozenset(differentiated - variables)
    present = [letter for letter in "xtz" if letter in names]
    variable = next(name for name in (*arguments, *present, "x", "t", "x_") if name and name not in functions)
    return Unknowns(functions, frozenset(() if functions else called - variables), variable)
