"""The first pass: list a graph's rotas once, and judge many costs against all of them at a time."""

from collections.abc import Iterator
from typing import Self

import numpy as np
from numpy.typing import NDArray

from evenrota.model.arrays import Ints
from evenrota.research.hunt.graphs import Graph
from evenrota.research.hunt.settings import Settings

MOST_ROTAS = 30_000
"""Past this, finding one fair rota is far quicker than counting them."""


class Rotas:
    """Every maximal rota of a graph, or every complete one. Costs must add up to less than 2¹⁵."""

    def __init__(self, masks: Ints, chores: int, efx: bool) -> None:
        bundles, places = np.unique(masks, return_inverse=True)
        self._held = places.reshape(masks.shape).T
        self._members = (bundles[:, None] >> np.arange(chores) & 1).astype(bool)
        self._efx = efx

    @classmethod
    def of(cls, graph: Graph, people: int, settings: Settings, limit: float = MOST_ROTAS) -> Self | None:
        """List the rotas, or return None if that means holding more than `limit` at once."""
        near = [sum(1 << other for other in others) for others in graph.neighbours]
        masks = np.zeros((1, people), np.int64)
        may_stay_open = [c for c in range(len(graph)) if len(graph.neighbours[c]) >= people and not settings.complete]
        for chore in range(len(graph)):
            rows, takers = np.nonzero(masks & near[chore] == 0)
            given = masks[rows]
            given[np.arange(len(rows)), takers] |= 1 << chore
            masks = np.concatenate([given, masks]) if chore in may_stay_open else given
            for settled in may_stay_open:
                if max(settled, *graph.neighbours[settled]) == chore:
                    masks = masks[(masks >> settled & 1).any(axis=1) | (masks & near[settled]).all(axis=1)]
            if len(masks) > limit:
                return None
        return cls(masks, len(graph), settings.efx)

    def __len__(self) -> int:
        return len(self._held[0])

    def content(self, rows: Ints) -> Iterator[NDArray[np.bool_]]:
        """Yield for each person `[rota, row]`: whether they would envy nobody if that row were their costs."""
        table = self._weigh(rows)
        return (self._content(person, *table) for person in range(len(self._held)))

    def count_fair(self, profiles: Ints) -> Ints:
        """Return the number of fair rotas for each of `profiles[profile, person, chore]`."""
        fair = np.ones((len(self), len(profiles)), bool)
        for person in range(len(self._held)):
            fair &= self._content(person, *self._weigh(profiles[:, person]))
        counts: Ints = fair.sum(axis=0)
        return counts

    def _weigh(self, rows: Ints) -> tuple[NDArray[np.int16], NDArray[np.int16]]:
        """Return `[bundle, row]`: the cost, and the cost once a chore is dropped."""
        total = np.zeros((len(self._members), len(rows)), np.int16)
        eased = np.zeros_like(total)
        pick = np.maximum if self._efx else np.minimum
        for chore, costs in enumerate(rows.T.astype(np.int16)):
            holds = self._members[:, chore]
            before = total[holds]
            # Drop this chore, or keep it and drop the earlier choice. A first chore has no earlier choice.
            earlier = self._members[holds, :chore].any(axis=1, keepdims=True)
            eased[holds] = pick(before, (eased[holds] + costs) * earlier)
            total[holds] = before + costs
        return total, eased

    def _content(self, person: int, total: NDArray[np.int16], eased: NDArray[np.int16]) -> NDArray[np.bool_]:
        own = eased[self._held[person]]
        content = np.ones(own.shape, bool)
        for theirs in np.delete(self._held, person, axis=0):
            content &= own <= total[theirs]
        return content
