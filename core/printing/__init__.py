"""From expressions to text."""
