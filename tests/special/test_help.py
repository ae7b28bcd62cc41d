import runpy
from pathlib import Path

import pytest

from holoseries import DomainError
from holoseries.special.help import help_text


def test_help_gives_the_facts_of_an_entry():
    text = help_text("hermite")
    assert text.startswith("hermite(n, x): the Hermite polynomial")
    for fact in ("DLMF 18.3", "F''(x) - 2*x*F'(x) + 2*n*F(x) = 0", "hermite(n + 1, x) = 2*x*F(x) - F'(x)", "HermiteH"):
        assert fact in text


@pytest.mark.parametrize("name", ["nonesuch", "pi"])
def test_help_names_what_is_no_function(name):
    with pytest.raises(DomainError, match=name):
        help_text(name)


def test_the_page_of_functions_is_current():
    script = runpy.run_path(str(Path(__file__).parents[2] / "docs" / "generate_functions.py"))
    assert script["PAGE"].read_text(encoding="utf-8") == script["page"]()
