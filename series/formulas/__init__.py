"""Formulas for the coefficients of a series."""
