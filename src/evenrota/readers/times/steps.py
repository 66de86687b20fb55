"""The length of chores that have only starts, where those come at even steps."""

from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from evenrota.model.options import option
from evenrota.model.times.lengths import HOUR


def even_step(days: Iterable[Iterable[int]]) -> int | None:
    """Return the usual gap between each day's starts, in seconds, if none is shorter and few are longer.

    >>> even_step([[0, 1800, 3600], [0, 1800]]), even_step([[0, 1800, 9000]])
    (1800, None)
    """
    steps = Counter(later - start for starts in days for start, later in pairwise(sorted(set(starts))))
    step, count = steps.most_common(1)[0] if steps else (0, 0)
    is_even = step and step == min(steps) and count * 3 >= steps.total() * 2 and (count > 1 or step <= HOUR)
    return step if is_even else None


def step_note(step: int) -> str:
    """Return what the organiser is told."""
    return (
        f"the times have no ends, so each lasts {step // 60} minutes, the step between them. "
        f"For another length, add {option('duration')}."
    )
