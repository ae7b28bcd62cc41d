"""user_functions."""

__all__: list[str] = []
