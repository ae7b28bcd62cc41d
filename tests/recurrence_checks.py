"""A recurrence checked on mpmath's values of its term."""

import mpmath as mp

import holoseries as hs
from oracle import evaluate


def holds_from_start(term, recurrence, count=5):
    start, order = recurrence.start, recurrence.order
    with mp.workdps(50):
        values = [evaluate(term, n=start + i) for i in range(count + order)]
        for i in range(count):
            parts = [evaluate(c, n=start + i) * v for c, v in zip(recurrence.coefficients, values[i:])]
            if not abs(mp.fsum(parts)) <= 1e-25 * max(map(abs, parts)) + 1e-35:
                return False
    return True


def check(term, order, start=0):
    recurrence = hs.find_recursion(term, "n")
    assert holds_from_start(term, recurrence)
    assert (recurrence.order, recurrence.start) == (order, start)
