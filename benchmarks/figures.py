"""Measured numbers as text, to the digits that a single run can support."""


def rounded(value: float) -> str:
    return f"{float(f'{value:.2g}'):,.10g}"


def duration(seconds: float) -> str:
    return f"{rounded(seconds * 1000)} ms" if seconds < 0.995 else f"{rounded(seconds)} s"


def times(speedup: float) -> str:
    return f"{rounded(speedup)} times faster" if speedup >= 1 else f"{rounded(1 / speedup)} times slower"
