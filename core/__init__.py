"""Expression trees, their syntax and their rewriting. Nothing here knows a particular function."""
