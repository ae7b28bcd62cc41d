"""proofs."""

__all__: list[str] = []
