"""The rational roots of a square-free integer polynomial, by lifting its roots modulo a small prime (Loos)."""

from __future__ import annotations

from gmpy2 import mpq, mpz, next_prime

from ..core.limits import checkpoint
from . import dense, modular


def lifted_roots(a: list[mpz]) -> list[mpq]:
    """A root times the leading coefficient is an integer below Cauchy's bound, and Newton's iteration finds it."""
    if not a[0]:
        return [mpq(0), *lifted_roots(a[1:])]
    if len(a) <= 2:
        return [mpq(-a[0], c) for c in a[1:]]
    slope, p = dense.derivative(a), 2
    while True:
        checkpoint()
        p = int(next_prime(p))
        image = [int(c % p) for c in a]
        residues = [r for r in range(p) if not modular.evaluate(image, r, p)]
        if image[-1] and all(modular.evaluate(slope, r, p) for r in residues):
            break
    bound, found = 4 * max(map(abs, a)), []
    for r in residues:
        modulus = p
        while modulus < bound:
            checkpoint()
            modulus *= modulus
            r -= modular.evaluate(a, r, modulus) * pow(modular.evaluate(slope, r, modulus), -1, modulus)
        root = mpq(modular.symmetric(r * a[-1], modulus), a[-1])
        if root and a[0] % root.numerator == 0 and not dense.evaluate(a, root):
            found.append(root)
    return found
