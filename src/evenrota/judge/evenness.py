"""Is everyone's effort, per share, about the same?"""

from fractions import Fraction
from itertools import pairwise

import numpy as np

from evenrota.judge.lists import Lists, exact_sum
from evenrota.model.numbers import exact

SLACK = Fraction(1, 20)
"""The part of the mean by which anyone may exceed the lowest."""


def overworked(lists: Lists) -> list[int]:
    """Return whose effort per share exceeds the lowest by more than both the slack and their lightest chore."""
    shares, effort = lists.problem.shares, lists.columns.effort[lists.chore]
    people = [p for p, share in enumerate(shares) if share]
    if len(people) < 2:
        return []
    share = np.array([shares[p].numerator / shares[p].denominator for p in people])
    lightest = lists.per_person(np.minimum, effort)
    each = lists.per_person(np.add, effort)[people] / share
    excess = each - each.min() - np.maximum(float(SLACK) * each.mean(), lightest[people] / share)
    if not (np.abs(excess) <= 1e-9 * each.max()).any():
        return [p for p, above in zip(people, excess.tolist(), strict=True) if above > 0]
    if (effort == np.rint(effort)).all() and effort.sum() < 2**53:  # Whole numbers add up exactly, and far sooner.
        sums = list(map(Fraction, lists.per_person(np.add, effort.astype(np.int64)).tolist()))
    else:
        sums = [exact_sum(effort[first:last]) for first, last in pairwise(lists.bounds.tolist())]
    exactly = {p: sums[p] / shares[p] for p in people}
    lowest, slack = min(exactly.values()), SLACK * sum(exactly.values()) / len(people)
    return [p for p in people if exactly[p] - lowest > max(slack, exact(lightest[p].item()) / shares[p])]
