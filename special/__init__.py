"""The table of functions. Importing it registers every entry."""

from . import binders, exponential, factorials, hyperbolic, hypergeometric, inverse_trigonometric, trigonometric

__all__ = [
    "binders",
    "exponential",
    "factorials",
    "hyperbolic",
    "hypergeometric",
    "inverse_trigonometric",
    "trigonometric",
]
