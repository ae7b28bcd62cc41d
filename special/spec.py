"""The format of the table: one `Function` for each function, holding facts and no algorithms.

Formulas are text in the function's own parameters, parsed on first use. The last parameter is the argument,
and the others are its indices. Every formula holds for principal branches.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

from ..core.calculus import expand
from ..core.expr import ZERO, Call, Expr, Num, Symbol, Tuple, Value, as_integer, coefficient_and_rest
from ..core.heads import NamedHead, register
from ..core.rewriting import Rule, RuleSet
from ..core.substitution import substitute
from ..core.syntax.parser import parse_formula

Conditions: TypeAlias = Mapping[str, Callable[[Expr], bool]]  # a formula, and the test that it must pass
Formula: TypeAlias = str | Callable[..., Expr | None]  # a callable takes the parameters by keyword

ARGUMENT = Symbol("$z")  # stands for the argument in equations and ladders; no user can write this name


def derivative_symbol(order: int) -> Symbol:
    """What stands in a ladder for this derivative of the function with respect to its argument."""
    return Symbol(f"$F{order}")


def integer(e: Expr) -> bool:
    return as_integer(e) is not None


def natural(e: Expr) -> bool:
    """0, 1, 2, ..."""
    return type(e) is Num and integer(e) and bool(e.value >= 0)


def nonpositive_integer(e: Expr) -> bool:
    return natural(-e)


def positive(e: Expr) -> bool:
    return type(e) is Num and bool(e.value > 0)


def generic(e: Expr) -> bool:
    """Not an integer, as a symbol is taken to be."""
    return not integer(e)


class Case(NamedTuple):
    """f(`arguments`) is `value`. The arguments are a pattern in which every symbol is a wildcard."""

    arguments: str
    value: Formula
    when: Conditions = {}


class Expansion(NamedTuple):
    """The function near `at`, through powers, logarithms, simpler functions, `hyper` and infinite power sums.

    `at` is a number, a direction ("oo", "-oo", "I*oo", "-I*oo"), "c" for any finite point (the formula and the
    conditions may then use c), or "cut" for every point on a cut and every direction. At a finite point the
    formula must hold in a full neighbourhood. In a `Sum`, the argument stands only in powers linear in the index.
    """

    at: str
    formula: Formula
    when: Conditions = {}
    asymptotic: bool = False


class Ladder(NamedTuple):
    """The function with index number `position` moved by `step`, affine in the `derivative_symbol`s."""

    position: int
    step: int
    value: Expr


class Shift(NamedTuple):
    """sum(coefficients[i] * f(`parameter` + i)) = `rhs`, for a function with no differential equation."""

    parameter: str
    coefficients: tuple[str, ...]
    rhs: str = "0"


def _hold(conditions: Conditions, values: Mapping[Symbol, Expr]) -> bool:
    return all(test(expand(substitute(parse_formula(text), values))) for text, test in conditions.items())


def _instantiate(formula: Formula, values: Mapping[Symbol, Expr]) -> Expr | None:
    if isinstance(formula, str):
        return substitute(parse_formula(formula), values)
    return formula(**{symbol.name: value for symbol, value in values.items()})


def _rule(case: Case) -> Rule:
    pattern = parse_formula(f"({case.arguments},)")

    def result(**bindings: Expr) -> Expr | None:
        values = {Symbol(name): value for name, value in bindings.items()}
        return _instantiate(case.value, values) if _hold(case.when, values) else None

    return Rule(substitute(pattern, {s: Symbol(s.name + "_") for s in pattern.free_symbols}), result)


class Function(NamedHead):
    """An entry of the table. Creating one registers it.

    summary, reference: a line of help, and the section of DLMF or Abramowitz and Stegun.
    definition: the function through other entries. The algorithms then work with those.
    derivative: with respect to the argument.
    equation, rhs: sum(equation[i] * i-th derivative) = rhs, where rhs may hold simpler functions.
        An entry with a derivative and neither equation nor definition is an integral of simpler functions.
    ladders: for each index, {"n + 1": formula} or {"n - 1": formula} in F and its derivatives F1, F2, ...
        below the equation's order. The recurrence in that index follows from it.
    shift: the recurrence of a function that has no differential equation.
    parity: 1 for an even and -1 for an odd function of the argument.
    exact: takes the arguments and returns the exact value or None; for what patterns cannot say.
    values: special values, applied whenever a call is built.
    reductions: degenerate cases, applied only inside the algorithms.
    expansions: at singular points and at infinity; the first that applies is used.
    cuts: the start of each branch cut, which runs from there away from 0; from "0" it runs to -oo.
    numeric: takes the arguments' values and returns the value at the working precision.
    """

    def __init__(
        self,
        name: str,
        parameters: str,
        summary: str,
        reference: str,
        *,
        latex: str = "",
        mathematica: str = "",
        aliases: tuple[str, ...] = (),
        spellings: Mapping[str, str] | None = None,
        definition: str = "",
        derivative: str = "",
        equation: tuple[str, ...] = (),
        rhs: str = "0",
        ladders: Mapping[str, str] | None = None,
        shift: Shift | None = None,
        parity: int = 0,
        exact: Callable[..., Expr | None] | None = None,
        values: Sequence[Case] = (),
        reductions: Sequence[Case] = (),
        expansions: Sequence[Expansion] = (),
        cuts: tuple[str, ...] = (),
        numeric: Callable[..., Value] | None = None,
    ) -> None:
        self.parameter_names = parameters.split(", ")
        super().__init__(name, (len(self.parameter_names),))
        self.summary, self.reference = summary, reference
        self.latex, self.mathematica, self.aliases, self.spellings = latex, mathematica, aliases, spellings or {}
        self.definition, self.derivative_formula = definition, derivative
        self.equation, self.rhs, self.ladders, self.shift = equation, rhs, ladders or {}, shift
        self.parity, self.exact, self.values, self.reductions = parity, exact, values, reductions
        self.expansions, self.cuts, self.numeric = expansions, cuts, numeric
        self.__doc__ = f"{name}({parameters}): {summary}"
        register(self)

    @cached_property
    def parameters(self) -> tuple[Symbol, ...]:
        return tuple(map(Symbol, self.parameter_names))

    @cached_property
    def _value_rules(self) -> RuleSet:
        return RuleSet(*map(_rule, self.values))

    @cached_property
    def _reduction_rules(self) -> RuleSet:
        return RuleSet(*map(_rule, self.reductions))

    def formula(self, text: str, args: Sequence[Expr]) -> Expr:
        """One of this entry's formulas at the given arguments."""
        return substitute(parse_formula(text), dict(zip(self.parameters, args)))

    def apply(self, args: tuple[Expr, ...]) -> Expr:
        if self.parity and coefficient_and_rest(args[-1])[0] < 0:
            return self.parity * self.apply((*args[:-1], -args[-1]))
        value = self.exact(*args) if self.exact else None
        if value is None and self.values:
            value = self._value_rules.apply(Tuple(args))
        return Call(self, args) if value is None else value

    def partial(self, args: tuple[Expr, ...], position: int) -> Expr:
        if position == len(args) - 1 and self.derivative_formula:
            return self.formula(self.derivative_formula, args)
        return super().partial(args, position)

    def derivative(self, args: tuple[Expr, ...], x: Symbol, diff: Callable[[Expr], Expr]) -> Expr:
        if self.definition and (not self.derivative_formula or any(x in a.free_symbols for a in args[:-1])):
            return diff(self.formula(self.definition, args))
        return super().derivative(args, x, diff)

    def approximate(self, args: tuple[Expr, ...], value: Callable[..., Value]) -> Value:
        if self.numeric:
            return self.numeric(*map(value, args))
        if self.definition:
            return value(self.formula(self.definition, args))
        return super().approximate(args, value)

    def reduced(self, args: tuple[Expr, ...]) -> Expr | None:
        """The call through other entries, by a degenerate case or by the definition."""
        simpler = self._reduction_rules.apply(Tuple(args)) if self.reductions else None
        return self.formula(self.definition, args) if simpler is None and self.definition else simpler

    def indices(self, args: tuple[Expr, ...]) -> tuple[Expr, ...]:
        """The indices among the arguments, as a flat list."""
        return args[:-1]

    def with_indices(self, args: tuple[Expr, ...], indices: Sequence[Expr]) -> tuple[Expr, ...]:
        """The arguments with other indices."""
        return (*indices, args[-1])

    def equation_for(self, args: tuple[Expr, ...]) -> tuple[list[Expr], Expr]:
        """The coefficients and the right side of the equation, in ARGUMENT; no coefficients if there is none."""
        general = (*args[:-1], ARGUMENT)
        if self.equation:
            return [self.formula(c, general) for c in self.equation], self.formula(self.rhs, general)
        return [], ZERO

    def ladder_for(self, args: tuple[Expr, ...], position: int) -> Ladder | None:
        """The ladder of one index, in ARGUMENT."""
        values: dict[Symbol, Expr] = dict(zip(self.parameters, (*args[:-1], ARGUMENT)))
        values |= {Symbol(f"F{i or ''}"): derivative_symbol(i) for i in range(len(self.equation))}
        for step, sign in ((1, "+"), (-1, "-")):
            if text := self.ladders.get(f"{self.parameter_names[position]} {sign} 1"):
                return Ladder(position, step, substitute(parse_formula(text), values))
        return None

    def expansion_for(self, args: tuple[Expr, ...], centre: Expr | str, on_cut: bool) -> tuple[Expr, bool] | None:
        """The call rewritten for an argument near `centre`, and whether that is only asymptotic.

        The centre is a finite point, or one of the directions of `Expansion.at`, or "" for any other direction.
        """
        values: dict[Symbol, Expr] = dict(zip(self.parameters, args))
        for at, formula, when, asymptotic in self.expansions:
            if isinstance(centre, str):
                applies = at in (centre, "cut")
            else:
                applies = on_cut if at == "cut" else at == "c" or ("oo" not in at and parse_formula(at) == centre)
            known = {Symbol("c"): centre, **values} if at == "c" and isinstance(centre, Expr) else values
            if applies and _hold(when, known) and (result := _instantiate(formula, known)) is not None:
                return result, asymptotic
        return None
