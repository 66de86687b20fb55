"""What earlier rotas add to each comparison. Two people are compared over the rotas that both were in."""

from fractions import Fraction

import numpy as np

from evenrota.model.numbers import exact
from evenrota.model.problem import Problem


class PastLoads:
    """Each matrix is `[i, j]`, in i's costs and per full share. They are floats, so only near."""

    def __init__(self, problem: Problem) -> None:
        n, index = len(problem.people), problem.person_index
        self._rotas = [
            (rota, {index[name]: k for k, name in enumerate(rota.people) if name in index}) for rota in problem.history
        ]
        self.excuses = any(rota.movable for rota in problem.history)
        self.theirs = np.zeros((n, n))
        self.own, self.movable = np.zeros((2, 2, n, n))
        """The sum of i's loads and their costliest chore: of all that they held, and of what j could have taken."""
        for rota, places in self._rotas:
            if places:
                pairs, then = np.ix_(list(places), list(places)), np.ix_(list(places.values()), list(places.values()))
                shape, share = (len(rota.people),) * 2, np.array(rota.shares, float)
                loads = np.broadcast_to(np.array(rota.loads, float), shape)
                self.theirs[pairs] += (loads / share)[then]
                whole = [
                    np.broadcast_to(np.array(row, float)[:, None], shape) for row in (loads.diagonal(), rota.worst)
                ]
                part = [np.array(rota.movable, float), np.array(rota.movable_worst, float)] if rota.movable else whole
                for (total, heaviest), (load, worst) in ((self.own, whole), (self.movable, part)):
                    total[pairs] += (load / share[:, None])[then]
                    heaviest[pairs] = np.maximum(heaviest[pairs], (worst / share[:, None])[then])
        self.size = self.own.sum(axis=0) + self.movable.sum(axis=0)

    def exactly(self, i: int, j: int, movable: bool) -> tuple[Fraction, Fraction, Fraction]:
        """Return i's load, i's costliest chore and j's load."""
        own = heaviest = theirs = Fraction()
        for rota, places in self._rotas:
            if i in places and j in places:
                a, b = places[i], places[j]
                row, partly = rota.loads[a if len(rota.loads) > 1 else 0], movable and rota.movable
                load, worst = (rota.movable[a][b], rota.movable_worst[a][b]) if partly else (row[a], rota.worst[a])
                own += exact(load) / exact(rota.shares[a])
                heaviest = max(heaviest, exact(worst) / exact(rota.shares[a]))
                theirs += exact(row[b]) / exact(rota.shares[b])
        return own, heaviest, theirs
