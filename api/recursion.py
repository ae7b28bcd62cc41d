"""recursion."""

__all__: list[str] = []
