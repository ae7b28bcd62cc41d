"""Solving differential equations."""
