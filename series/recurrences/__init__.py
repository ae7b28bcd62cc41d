"""Solving recurrences."""
