"""Rectangles of characters, and how they join."""

from __future__ import annotations

from typing import NamedTuple


class Box(NamedTuple):
    """Lines of equal length. The one numbered `baseline` aligns with the neighbours."""

    lines: list[str]
    baseline: int = 0

    @property
    def width(self) -> int:
        return len(self.lines[0])


def text_box(text: str) -> Box:
    return Box([text])


def beside(*parts: Box | str) -> Box:
    """The parts from left to right, on one baseline."""
    boxes = [text_box(part) if isinstance(part, str) else part for part in parts]
    above = max(box.baseline for box in boxes)
    height = above + max(len(box.lines) - box.baseline for box in boxes)
    columns = []
    for box in boxes:
        blank, top = " " * box.width, above - box.baseline
        columns.append([blank] * top + box.lines + [blank] * (height - top - len(box.lines)))
    return Box(["".join(row) for row in zip(*columns)], above)


def stacked(top: Box | None, middle: Box, bottom: Box | None) -> Box:
    """The boxes centred over each other, on the baseline of the middle one."""
    boxes = [box for box in (top, middle, bottom) if box is not None]
    width = max(box.width for box in boxes)
    lines = [(" " * ((width - box.width) // 2) + line).ljust(width) for box in boxes for line in box.lines]
    return Box(lines, middle.baseline + (len(top.lines) if top else 0))


def fraction(above: Box, below: Box) -> Box:
    return stacked(above, text_box("─" * max(above.width, below.width)), below)


def raised(base: Box, exponent: Box) -> Box:
    return beside(
        base, Box(exponent.lines + [" " * exponent.width] * (base.baseline + 1), len(exponent.lines) + base.baseline)
    )


def bracketed(box: Box) -> Box:
    """The box between brackets of its own height."""
    if len(box.lines) == 1:
        return beside("(", box, ")")
    left, right = (Box([s[0], *s[1] * (len(box.lines) - 2), s[2]], box.baseline) for s in ("⎛⎜⎝", "⎞⎟⎠"))
    return beside(left, box, right)


def radical(box: Box) -> Box:
    """The box under a square root sign."""
    lines = [f" │ {line}" for line in box.lines[:-1]] + [f"╲│ {box.lines[-1]}"]
    return Box([" ┌" + "─" * (box.width + 1), *lines], box.baseline + 1)
