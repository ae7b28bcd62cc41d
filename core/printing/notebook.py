"""How a notebook shows whatever has LaTeX source."""

from __future__ import annotations


class Typeset:
    """A base class for all that a notebook shows as displayed mathematics."""

    __slots__ = ()

    def latex(self) -> str:
        """LaTeX source, without dollar signs."""
        raise NotImplementedError

    def _displayed(self) -> str:
        """The source that a notebook shows, which may add what `latex` leaves out."""
        return self.latex()

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self._displayed()}$"
