"""Polynomials, rational functions and algebraic numbers."""
