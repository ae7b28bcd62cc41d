"""Every error that the library raises on purpose."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any


class HoloseriesError(Exception):
    """The base of all errors of holoseries."""


class ParseError(HoloseriesError):
    """The text is no expression. `position` is the offset of the fault in `text`."""

    def __init__(self, message: str, text: str = "", position: int = 0) -> None:
        super().__init__(message, text, position)
        self.message = message
        self.text = text
        self.position = position

    def __str__(self) -> str:
        return f"{self.message} (at character {self.position + 1})" if self.text else self.message


class DomainError(HoloseriesError):
    """The input is well formed but has no meaning for this job, such as a division by zero."""


class Pole(DomainError):
    """A function was called at one of its poles, where its reciprocal is zero."""


class NotHolonomic(HoloseriesError):
    """No linear equation with polynomial coefficients was found."""


class NoClosedForm(HoloseriesError):
    """No closed form was found. It carries the equation and the initial values, where there are any."""

    def __init__(self, message: str, equation: Any = None, initial: Any = None) -> None:
        super().__init__(message)
        self.equation = equation
        self.initial = initial


class Undecided(HoloseriesError):
    """The answer hangs on a question that could not be settled, such as whether a constant is zero."""


class LimitExceeded(HoloseriesError):
    """The input or the computation passed a limit on size or on time."""


def wrong_count(name: str, counts: Sequence[int], given: int) -> str:
    """The message for a call with the wrong number of arguments."""
    wanted = " or ".join(map(str, counts))
    return f"{name} takes {wanted} {'argument' if wanted == '1' else 'arguments'}, not {given}"
