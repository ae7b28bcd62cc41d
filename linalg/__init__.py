"""Exact and modular linear algebra."""
