"""Indefinite and definite summation."""
