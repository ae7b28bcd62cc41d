"""Users' files: text in whatever encoding it was saved, and pictures."""

from __future__ import annotations

import codecs
import sys
from typing import Any

from ..core.errors import DomainError
from ..core.limits import MAX_TEXT, require_at_most
from ..core.substitution import sorted_symbols
from ..formal_series import FormalSeries
from ..plotting import matplotlib_module

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark begins it
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_PACKED = {b"PK\3\4": "a spreadsheet or a zip archive", b"\x1f\x8b": "compressed", b"%PDF": "a PDF"}
_MOST_BYTES = 10 * MAX_TEXT


def read_text(path: str) -> str:
    """The text of a file, or of standard input for "-", with every kind of line end as a newline."""
    name = "standard input" if path == "-" else path
    try:
        if path == "-":
            data = sys.stdin.buffer.read(_MOST_BYTES + 1)
        else:
            with open(path, "rb") as file:
                data = file.read(_MOST_BYTES + 1)
    except OSError as error:
        raise DomainError(f"cannot read {name}: {error.strerror}") from None
    require_at_most(len(data), _MOST_BYTES, f"the size of {name}")
    for start, kind in _PACKED.items():
        if data.startswith(start):
            raise DomainError(f"{name} is {kind}; save it as plain text or CSV")
    # Bytes of a legacy code page do no harm in a comment or a header, and the parser names them anywhere else.
    text = data.decode(_encoding(data), errors="replace")
    if "\0" in text:
        raise DomainError(f"{name} is not a text file")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    if 4 * data.count(0) > len(data):  # UTF-16 without a mark: the high bytes of ASCII are zero
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    return "utf-8"


def save_plot(series: FormalSeries, path: str, orders: Any = None) -> None:
    """Draw the series into a file, in the format that its name ends in. No display is needed."""
    figure = matplotlib_module("figure").Figure(layout="constrained")
    if path.rpartition(".")[2].lower() not in ("png", "svg", "pdf", "eps", "jpg", "jpeg"):
        raise DomainError(f"the name of a plot ends in .png, .svg, .pdf, .eps or .jpg, unlike {path}")
    if others := sorted_symbols((series.function.free_symbols | series.point.free_symbols) - {series.variable}):
        raise DomainError(f"a plot needs a number in place of {', '.join(map(str, others))}")
    series.plot(orders, ax=figure.subplots())
    try:
        figure.savefig(path, dpi=150, bbox_inches="tight")
    except OSError as error:
        raise DomainError(f"cannot write {path}: {error.strerror}") from None
