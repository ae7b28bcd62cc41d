"""The templates of heads, in which #1, #2, ... stand for the arguments."""

from __future__ import annotations

import re
from collections.abc import Callable

from ..expr import Call, Expr

MARKS = {"factorial": "!", "factorial2": "!!"}  # the heads that are written after their argument


def fits(template: str, call: Call) -> bool:
    """Whether the template shows just the arguments that this call has."""
    return bool(template) and {int(n) for n in re.findall(r"#([0-9])", template)} == set(range(1, len(call.args) + 1))


def filled(template: str, call: Call, whole: Callable[[Expr], str], operand: Callable[[Expr], str]) -> str:
    """The template with its arguments: `whole` writes those between delimiters, and `operand` all others."""

    def argument(match: re.Match[str]) -> str:
        before, after = template[: match.start()].rstrip(), template[match.end() :].lstrip()
        opened = before.endswith((*"([{,;|", r"\lfloor", r"\lceil"))
        closed = after.startswith((*")]},;|", r"\right", r"\middle", r"\rfloor", r"\rceil"))
        return (whole if opened and closed else operand)(call.args[int(match[1]) - 1])

    return re.sub(r"#([0-9])", argument, template)
