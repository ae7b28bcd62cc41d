"""Truncated series with exact coefficients and a tracked error order."""
