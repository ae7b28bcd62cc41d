"""Linear differential and recurrence operators."""
