from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from holoseries import parse
from holoseries.linalg import modular
from holoseries.linalg.systems import kernel, solve
from holoseries.poly.radicals import RadicalField


def matrices(entries):
    return st.integers(1, 4).flatmap(
        lambda n: st.lists(st.lists(entries, min_size=n, max_size=n), min_size=1, max_size=3)
    )


@given(matrices(st.sampled_from(["0", "0", "1", "-2", "a", "a*b + 1", "1/(a - b)", "I", "sqrt(2)*a", "2**(1/3)"])))
def test_kernel_is_annihilated_and_obeys_rank_and_nullity(texts):
    field = RadicalField()
    rows = [[field.from_expr(parse(text)) for text in row] for row in texts]
    rows.append([x + field.imaginary_unit * y for x, y in zip(rows[0], rows[-1])])
    width = len(rows[0])
    basis = kernel(field, rows, width)
    assert all(sum(x * y for x, y in zip(row, vector)) == 0 for row in rows for vector in basis)
    assert width - len(basis) == len(rows) - len(kernel(field, zip(*rows), len(rows)))


@given(matrices(st.integers(-3, 3)))
def test_modular_kernel(rows):
    p, width = 10007, len(rows[0])
    basis = modular.kernel(rows, width, p)
    assert (
        len(basis)
        == width - modular.rank(rows, p)
        == len(kernel(RadicalField(), [[*map(mpq, r)] for r in rows], width))
    )
    assert all(sum(x * y for x, y in zip(row, vector)) % p == 0 for row in rows for vector in basis)


def test_solve():
    field, (one, two) = RadicalField(), (mpq(1), mpq(2))
    assert solve(field, [[one, one], [one, -one]], [two, mpq(0)]) == [1, 1]
    assert solve(field, [[one, one]], [one, two]) is None


def test_a_cube_root_has_an_image_beside_the_cube_roots_of_unity():
    field = RadicalField()
    row = [field.from_expr(parse(text)) for text in ("I + sqrt(3)", "2**(1/3)")]
    ((first, second),) = kernel(field, [row], 2)
    assert second == 1 and first * row[0] + row[1] == 0
