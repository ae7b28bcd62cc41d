"""generating."""

__all__: list[str] = []
