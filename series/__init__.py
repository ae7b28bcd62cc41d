"""The algorithms, in subpackages by job."""
