"""A recursive-descent parser for Python syntax plus `^` and `!`."""

from __future__ import annotations

import re
from functools import lru_cache

from gmpy2 import mpq, mpz

from ..errors import DomainError, ParseError
from ..expr import MINUS_ONE, Call, Expr, I, Num, Symbol, Tuple, add, mul, power
from ..heads import HEADS, Unknown
from ..limits import MAX_DEPTH, MAX_TEXT, require_at_most

_TOKEN = re.compile(r"\s*([0-9]+|[A-Za-z_][A-Za-z_0-9]*'*|\*\*|!!|==|\S)")


def parse(text: str) -> Expr:
    """The expression that a user's text stands for."""
    parser = _Parser(text)
    return parser.finish(parser.sum())


def parse_equation(text: str) -> Expr:
    """lhs - rhs of an equation, whose unknown function becomes calls of `Unknown` heads."""
    parser = _Parser(text, unknowns=True)
    left = parser.sum()
    return parser.finish(left - parser.sum() if parser.accept("=", "==") else left)


@lru_cache(maxsize=2048)
def parse_formula(text: str) -> Expr:
    """A formula of the library itself, in plain syntax. It may be a list, and may call the unknowns F and a."""
    parser = _Parser(text, unknowns=True)
    return parser.finish(parser.sum())


class _Parser:
    def __init__(self, text: str, unknowns: bool = False) -> None:
        require_at_most(len(text), MAX_TEXT, "the length of the text")
        self.text, self.unknowns = text, unknowns
        self.tokens = [(m.group(1), m.start(1)) for m in _TOKEN.finditer(text)] + [("", len(text))]
        self.at = self.depth = 0

    def error(self, message: str, at: int) -> ParseError:
        return ParseError(message, self.text, self.tokens[at][1])

    def accept(self, *wanted: str) -> str:
        token = self.tokens[self.at][0]
        if token not in wanted:
            return ""
        self.at += 1
        return token

    def finish(self, result: Expr) -> Expr:
        if token := self.tokens[self.at][0]:
            raise self.error(f"unexpected {token!r}", self.at)
        return result

    def sum(self) -> Expr:
        terms = [self.product()]
        while sign := self.accept("+", "-"):
            terms.append(self.product() if sign == "+" else -self.product())
        return add(*terms)

    def product(self) -> Expr:
        factors = [self.signed()]
        while operator := self.accept("*", "/"):
            factors.append(self.signed() if operator == "*" else power(self.signed(), MINUS_ONE))
        return mul(*factors) if len(factors) > 1 else factors[0]

    def signed(self) -> Expr:
        self.depth += 1
        require_at_most(self.depth, MAX_DEPTH, "the nesting of an expression")
        if sign := self.accept("+", "-"):
            result = self.signed() if sign == "+" else -self.signed()
        else:
            result = self.atom()
            while mark := self.accept("!", "!!"):
                result = HEADS["factorial" if mark == "!" else "factorial2"](result)
            if self.accept("**", "^"):
                result = power(result, self.signed())
        self.depth -= 1
        return result

    def items(self) -> tuple[list[Expr], bool]:
        items, comma = [], False
        while not self.accept(")"):
            items.append(self.sum())
            if self.accept(","):
                comma = True
            elif self.tokens[self.at][0] != ")":
                raise self.error("a closing bracket is missing", self.at)
        return items, comma

    def atom(self) -> Expr:
        at, token = self.at, self.tokens[self.at][0]
        self.at += 1
        if token == "(":
            items, comma = self.items()
            return items[0] if len(items) == 1 and not comma else Tuple(items)
        if token.isascii() and token.isdigit():
            return Num(mpq(mpz(token)))
        name = token.rstrip("'")
        if not (name.isascii() and name.isidentifier()):
            raise self.error(f"unexpected {token!r}" if token else "the text ends too early", at)
        head = HEADS.get(token)
        if not self.accept("("):
            if head is not None and head.arities == (0,):
                return Call(head, ())
            return I if token == "I" else Symbol(token)
        if head is None and not self.unknowns:
            raise self.error(f"unknown function {token}", at)
        args = self.items()[0]
        head = head or Unknown(name, len(token) - len(name))
        if len(args) not in head.arities:
            try:
                head(*args)
            except DomainError as error:
                raise self.error(str(error), at) from None
        return head(*args)
