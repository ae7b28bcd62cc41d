from hypothesis import given
from hypothesis import strategies as st

from holoseries.linalg import modular
from holoseries.linalg.hermite_pade import conditions, series_relation

P = 101
streams = st.lists(
    st.lists(st.lists(st.integers(0, 2), min_size=3, max_size=3), min_size=4, max_size=4), min_size=1, max_size=2
)


@given(streams, st.integers(1, 3), st.integers(0, 3))
def test_it_agrees_with_plain_elimination(given_streams, width, degree):
    def rows(d):
        return [weights for _, _, weights in conditions(given_streams, width, d)]

    least = next((d for d in range(degree + 1) if modular.kernel(rows(d), width * (d + 1), P)), None)
    relation = series_relation(given_streams, width, degree, P)
    assert (relation is None) == (least is None)
    if relation is not None:
        assert any(relation) and len(relation) == width * (least + 1)
        assert all(sum(a * b for a, b in zip(relation, row)) % P == 0 for row in rows(degree))
