"""The terms of a sequence in text: a pasted list, one to a line, or a table of indices and values such as a b-file.

Where a text has two likely readings, it is refused with the number of the line.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from ..core.errors import DomainError, ParseError
from ..core.expr import Expr, as_integer
from ..core.limits import checkpoint
from ..core.syntax.parser import parse

_COMMENT = re.compile(r"(?:#|//|^\s*%).*|\(\*.*?\*\)")
_DOTS = re.compile(r"[,;\s]*(?:\.\.\.+|…|\\[lc]?dots)(?=\s*[\])}]?\s*$)")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,'])\d{3}(?:\1\d{3})*")
_PIECE = re.compile(r'"[^"]*"|.')


class TermList(NamedTuple):
    """The terms, the index of the first if the text gives one, and the lines that were taken for a header."""

    terms: list[Expr]
    offset: int | None
    header: list[int]


class _Row(NamedTuple):
    line: int
    text: str
    fields: list[str]


def read_terms(text: str, symbolic: bool = False) -> TermList:
    """Comments, blank lines, a header, quotes, enclosing brackets and closing dots are left out.

    A few symbols among many numbers are refused, unless `symbolic`.
    """
    lines = [(i, _COMMENT.sub("", line).strip(" \ufeff\xa0")) for i, line in enumerate(text.split("\n"), 1)]
    lines = [(i, line) for i, line in lines if line.strip(' \t,;|"-=:')]
    header = []
    while len(lines) > 1 and _is_header(lines[0][1], lines[-1][1]):
        header.append(lines.pop(0)[0])
    rows = [_Row(i, line, fields) for i, line in _unwrapped(lines) if (fields := _fields(i, line))]
    if not rows:
        raise DomainError("there are no terms")
    offset = _offset(rows)
    cells = [(row.line, field) for row in rows for field in (row.fields if offset is None else row.fields[1:])]
    terms = [_term(line, field) for line, field in cells]
    if not symbolic:
        _require_alike(cells, terms)
    return TermList(terms, offset, header)


def _fault(line: int, message: str) -> DomainError:
    return DomainError(f"line {line}: {message}")


def _shown(field: str) -> str:
    return repr(field if len(field) <= 30 else field[:27] + "...")


def _is_header(line: str, last: str) -> bool:
    """Whether a leading line is words, in a text that ends in numbers."""
    words = line.strip("\"'[({|,;\t ")
    if not words or re.search(r"[^\W\d_]{2}", last) or re.search(r"\d\s*,\s*-?\d+\s*,\s*-?\d", line):
        return False
    if not (words[0].isalpha() or words[0] == "\ufffd") or re.search(r"(?<![\d.])[^\W\d_]", last):
        return False
    try:
        return all(parse(field).free_symbols for field in _split(line, ",;\t|") if field)
    except (ParseError, DomainError):
        return True


def _unwrapped(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Without the dots at the end, and without one pair of brackets around the whole list."""
    texts = [line for _, line in lines]
    if texts:
        texts[-1] = _DOTS.sub("", texts[-1])
        whole = " ".join(texts).strip().rstrip(";")
        if whole[:1] + whole[-1:] in ("[]", "{}", "()") and len(_split(whole, ")]}")) == 2:
            texts[0] = texts[0].lstrip()[1:]
            texts[-1] = texts[-1].rstrip().rstrip(";")[:-1]
    return [(i, text) for (i, _), text in zip(lines, texts)]


def _split(line: str, separators: str) -> list[str]:
    """At the separators that stand outside brackets and quotes, without the quotes."""
    if not re.search(r'[("\[{]', line):
        return [field.strip() for field in re.split(f"[{re.escape(separators)}]", line)]
    fields: list[list[str]] = [[]]
    depth = 0
    for piece in _PIECE.findall(line):
        depth += (piece in ("(", "[", "{")) - (piece in (")", "]", "}"))
        if depth <= 0 and len(piece) == 1 and piece in separators:
            fields.append([])
        else:
            fields[-1].append(piece.strip('"') if len(piece) > 1 else piece)
    return ["".join(field).strip() for field in fields]


def _fields(number: int, line: str) -> list[str]:
    checkpoint()
    line = line.strip().strip("|")
    for separator in "\t;|,:":
        fields = _split(line, separator)
        if separator == "\t":  # tabs also align, and may follow commas
            fields = [] if ",\t" in line or ";" in line else [field for field in fields if field]
        if len(fields) > 1:
            break
    else:
        pieces = [piece for piece in _split(line, " \xa0") if piece]
        is_formula = any(piece[-1] in "+-−*/^" or piece[0] in "*/^" for piece in pieces)
        return [line] if is_formula else pieces
    while fields and not fields[-1]:
        fields.pop()
    fields = fields[1:] if fields and not fields[0] else fields
    if "" in fields:
        raise _fault(number, "a term is missing between two separators")
    return fields


def _offset(rows: list[_Row]) -> int | None:
    """The first index, if the rows are a table of indices and values."""
    indices = [_index(row.fields[0]) for row in rows]
    widths, first = [len(row.fields) for row in rows], indices[0]
    counts = first is not None and len(rows) >= 3 and indices[1:3] == [first + 1, first + 2]
    is_wrapped = all(row.text.rstrip().endswith(",") for row in rows[:-1])
    if len(rows) >= 3 and widths[0] == 2 and (counts or (2 * widths.count(2) > len(rows) and not is_wrapped)):
        for i, row in enumerate(rows):
            if first is None or indices[i] != first + i:
                wanted = "an index" if first is None else f"the index {first + i}"
                raise _fault(
                    row.line, f"two columns are indices and terms, but {_shown(row.fields[0])} is not {wanted}"
                )
            if widths[i] != 2:
                raise _fault(row.line, f"expected an index and one term without separators, not {_shown(row.text)}")
        return first
    if counts and len(set(widths)) == 1 and widths[0] > 2:
        raise _fault(rows[0].line, f"the table has {widths[0]} columns; keep only the indices and the terms")
    if len(rows) == 2 and widths[0] == widths[1] > 3 and first is not None and not is_wrapped:
        if [_index(field) for field in rows[0].fields] == list(range(first, first + widths[0])):
            raise _fault(rows[0].line, "this may be a row of indices; remove it, or put all terms on one line")
    for row in rows[1:] if widths[0] == 1 else ():
        if len(row.fields) > 1 and re.fullmatch(r"-?\d+,\d+|-?\d{1,3}(?:[,\s]\d{3})+", row.text.strip()):
            if set(widths[:2]) == {1}:  # the rows of a triangle grow from the second on
                raise _fault(row.line, f"{_shown(row.text)} may be one number or several; write it without separators")
    return None


def _index(field: str) -> int | None:
    match = re.fullmatch(r"([-+]?\d{1,18})(?:\.0*)?", field.replace("−", "-"))
    return int(match[1]) if match else None


def _term(line: int, field: str) -> Expr:
    field = field.strip("'")
    if re.fullmatch(r"-?\d\.\d+[eE]\+?\d+", field):
        raise _fault(line, f"{_shown(field)} looks rounded; write all its digits")
    if re.fullmatch(r"-?[\d.]*\d(?:[,'\s]\d[\d.]*)+", field):
        raise _fault(line, f"{_shown(field)} is ambiguous; write numbers without separators, with a point for decimals")
    if re.fullmatch(r"-?\d+\s+-\d+", field):
        raise _fault(line, f"a separator is missing in {_shown(field)}")
    try:
        return parse(field)
    except (ParseError, DomainError) as error:
        cause = error.message if isinstance(error, ParseError) else error
        raise _fault(line, f"cannot read the term {_shown(field)}: {cause}") from None


def _require_alike(cells: list[tuple[int, str]], terms: list[Expr]) -> None:
    """A stray word among numbers is a slip, and 1.430 among integers may be 1430."""
    words = [cell for cell, term in zip(cells, terms) if term.free_symbols]
    if words and (5 * len(words) <= len(terms) or len(terms) == 1):
        raise _fault(words[0][0], f"{_shown(words[0][1])} is no number")
    grouped = [cell for cell in cells if _GROUPED.fullmatch(cell[1])]
    rest = [(field, term) for (_, field), term in zip(cells, terms) if not _GROUPED.fullmatch(field)]
    if grouped and rest and all("." not in field and as_integer(term) is not None for field, term in rest):
        raise _fault(grouped[0][0], f"{_shown(grouped[0][1])} is ambiguous; write it as an integer or a fraction")
