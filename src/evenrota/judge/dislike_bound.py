"""A dislike that no rota goes below, so that users can see how near the best theirs is.

Offer a reward for each chore, and let each person alone pick the overlap-free list that pays best. Whatever the
rewards, the result bounds every rota (Lagrangian relaxation). They are then adjusted toward each chore being picked
as often as it has seats. Fairness, pins and rules are ignored, so the best rota may lie above the bound.
"""

import numpy as np

from evenrota.judge.bounds import takeable_seats
from evenrota.judge.envy import dislike_weights
from evenrota.judge.rights import Rights
from evenrota.model.arrays import Floats, Ints
from evenrota.model.problem import Problem
from evenrota.rules.in_force import rest_for_all

_MOST_ROUNDS = 300
_MOST_CELLS = 12_000_000
_MOST_STEPS = 30_000
"""Over all rounds, in cells of the cost table and in NumPy steps: a few tenths of a second."""


def least_dislike(problem: Problem, covered: int, known: float) -> float:
    """Return a bound for rotas with that many seats covered. `known` is the dislike of one such rota."""
    columns, n = problem.columns, len(problem.people)
    if not n or not covered:
        return 0.0
    m, seats, step = len(columns.start), takeable_seats(problem), max(1, (1 << 16) // n)
    cheapest = np.concatenate([_dislikes(problem, np.arange(k, min(k + step, m))).min(1) for k in range(0, m, step)])
    best = float(np.sort(np.repeat(cheapest, seats))[:covered].sum())
    if best >= known * (1 - 1e-9) or 20 * m * (1 if _all_alike(problem) else n) > _MOST_CELLS:
        return best
    order = np.argsort(columns.start, kind="stable")
    dislike, seats = _dislikes(problem, order), seats[order]
    lists = _BestLists(np.searchsorted(columns.start[order], columns.end[order] + rest_for_all(problem)))
    reward, alike = np.where(seats > 0, cheapest[order], 0), n // dislike.shape[1]
    # With seats left open, further rounds seldom raise the bound of a large problem.
    cells = _MOST_CELLS // (1 if covered >= seats.sum() else 3)
    rounds, direction = (
        min(_MOST_ROUNDS, 3 * m, cells // dislike.size, _MOST_STEPS // len(lists.batches)),
        np.zeros(m),
    )
    for done in range(rounds):
        total, picked = lists.pick(dislike - reward[:, None])
        by_reward = np.argsort(reward, kind="stable")
        wanted = np.empty(m)
        wanted[by_reward] = np.diff(np.minimum(np.cumsum(seats[by_reward]), covered), prepend=0)
        bound = alike * total + float(wanted @ reward)
        best, direction = max(best, bound), 0.6 * direction + wanted - alike * picked
        if best >= known * (1 - 1e-6) or not direction.any():
            break
        reward = reward + direction * (0.02 ** (done / rounds) * (known - bound) / (direction @ direction))
    return best


def _all_alike(problem: Problem) -> bool:
    return problem.same_costs and not problem.derived(Rights).any_barred


def _dislikes(problem: Problem, chores: Ints) -> Floats:
    """Return `[chore, person]`, with one column if that stands for everyone."""
    weights, rights = dislike_weights(problem), problem.derived(Rights)
    dislike = problem.costs[chores] * (weights[:1] if problem.same_costs else weights)
    if not rights.any_barred:
        return np.asarray(dislike)
    return np.where(np.column_stack([rights.eligible(p)[chores] for p in range(len(weights))]), dislike, np.inf)


class _BestLists:
    """Weighted interval scheduling for everyone at once. `after[c]` is the first chore that can follow c."""

    def __init__(self, after: Ints) -> None:
        self.after, self.batches = after, list[tuple[int, int]]()
        last = len(after)
        for c in range(len(after) - 1, -1, -1):  # Chores that all overlap each other can be worked out together.
            if c == 0 or after[c - 1] < last:
                self.batches.append((c, last))
                last = c

    def pick(self, net: Floats) -> tuple[float, Ints]:
        """Return the least net cost of a list, summed over people, and how many people pick each chore."""
        m, n = net.shape
        least = np.zeros((m + 1, n))
        for first, last in self.batches:
            least[first:last] = net[first:last] + least[self.after[first:last]]
            backward = least[first : last + 1][::-1]
            np.minimum.accumulate(backward, axis=0, out=backward)
        next_pick = np.full((m + 1, n), m, np.int32)
        next_pick[:-1] -= (least[:-1] < least[1:]) * np.arange(m, 0, -1, dtype=np.int32)[:, None]
        np.minimum.accumulate(next_pick[::-1], axis=0, out=next_pick[::-1])
        after, everyone, picks = np.append(self.after, m), np.arange(n), [next_pick[0]]
        while (picks[-1] < m).any():
            picks.append(next_pick[after[picks[-1]], everyone])
        return float(least[0].sum()), np.bincount(np.concatenate(picks), minlength=m + 1)[:m]
