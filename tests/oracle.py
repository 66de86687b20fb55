"""The definitions, written out slowly from a problem's JSON form. It shares nothing with the product."""

from datetime import datetime
from fractions import Fraction
from itertools import combinations, permutations, product

from hypothesis import strategies as st


def _minutes(stamp):
    return (
        stamp if isinstance(stamp, int) else (datetime.fromisoformat(stamp) - datetime(2000, 1, 1)).total_seconds() / 60
    )


class Oracle:
    """Rotas here are lists of sets: each person's chore indices."""

    def __init__(self, data):
        self.data, self.chores, self.people = data, data["chores"], data["people"]
        self.spans = [(_minutes(c["start"]), _minutes(c["end"])) for c in self.chores]
        self.need = [c.get("need", 1) for c in self.chores]
        self.effort = [Fraction(str(c.get("effort", e - s))) for c, (s, e) in zip(self.chores, self.spans, strict=True)]
        self.share = [Fraction(str(p.get("share", 1))) for p in self.people]
        self.cost = [
            [Fraction(str(p.get("costs", {}).get(c["id"], e))) for c, e in zip(self.chores, self.effort, strict=True)]
            for p in self.people
        ]
        self.everyone, self.everything = range(len(self.people)), range(len(self.chores))

    def eligible(self, p, c):
        person, chore, (start, end) = self.people[p], self.chores[c], self.spans[c]
        if chore.get("frozen"):
            return self.pinned(p, c)
        return (
            set(chore.get("skills", [])) <= set(person.get("skills", []))
            and chore["id"] not in person.get("never", [])
            and not any(_minutes(a) < end and start < _minutes(b) for a, b in person.get("unavailable", []))
        )

    def pinned(self, p, c):
        return self.people[p]["id"] in self.chores[c].get("pinned", [])

    def within_limits(self, p, chores):
        person, spans = self.people[p], sorted(self.spans[c] for c in chores)
        days = {day for s, e in spans for day in range(int(s // 1440), int(e // 1440) + 1)}
        by_day = [sum(max(0, min(e, 1440 * (d + 1)) - max(s, 1440 * d)) for s, e in spans) for d in days]
        stretches = []
        for start, end in spans:
            if stretches and start - stretches[-1][1] < self.data.get("min_break", 1e-3):
                stretches[-1][1] = max(end, stretches[-1][1])
            else:
                stretches.append([start, end])
        return (
            len(spans) <= person.get("max_chores", 1e9)
            and sum(e - s for s, e in spans) <= person.get("max_minutes", 1e18)
            and max(by_day, default=0) <= person.get("max_minutes_per_day", 1e18)
            and all(e - s <= self.data.get("max_unbroken", 1e18) for s, e in stretches)
        )

    def may_hold(self, p, chores):
        spans, rest = sorted(self.spans[c] for c in chores), self.data.get("rest", 0)
        return (
            all(a[1] + rest <= b[0] for a, b in combinations(spans, 2))
            and all(self.eligible(p, c) for c in chores)
            and all(c in chores for c in self.everything if self.pinned(p, c))
            and self.within_limits(p, chores)
        )

    def open_seats(self, rota):
        return [self.need[c] - sum(c in mine for mine in rota) for c in self.everything]

    def feasible(self, rota):
        return min(self.open_seats(rota), default=0) >= 0 and all(self.may_hold(p, rota[p]) for p in self.everyone)

    def unfillable(self, rota):
        waiting = [c for c, seats in enumerate(self.open_seats(rota)) if seats > 0]
        return not any(c not in rota[p] and self.may_hold(p, rota[p] | {c}) for c in waiting for p in self.everyone)

    def _no_envy(self, rota, kept, counted=None, past=False):
        for i, j in permutations(self.everyone, 2):
            own = [self.cost[i][c] for c in (counted(i, j) if counted else rota[i])]
            theirs = sum(self.cost[i][c] for c in rota[j])
            for old in self.data.get("history", []) if past else []:
                if {self.people[i]["id"], self.people[j]["id"]} <= set(old["people"]):
                    a, b = (old["people"].index(self.people[k]["id"]) for k in (i, j))
                    own.append(old["worst"][a])
                    theirs += (
                        old["loads"][a][b] - (old["loads"][a][a] - old["worst"][a]) * self.share[j] / self.share[i]
                    )
            if sum(kept(sorted(own))) / self.share[i] > theirs / self.share[j]:
                return False
        return True

    def fairness(self, rota):
        def movable(i, j):
            able = [c for c in rota[i] if self.eligible(j, c) and not self.pinned(i, c)]
            return [c for c in able if self.within_limits(j, [*rota[j], c])]

        own = [sorted(self.cost[p][c] for c in rota[p]) for p in self.everyone]
        total = [sum(n * cost for n, cost in zip(self.need, row, strict=True)) for row in self.cost]
        return {
            "ef": self._no_envy(rota, lambda costs: costs),
            "efx": self._no_envy(rota, lambda costs: costs[1:]),
            "ef1": self._no_envy(rota, lambda costs: costs[:-1], past=True),
            "ef2": self._no_envy(rota, lambda costs: costs[:-2]),
            "ef1_where_possible": self._no_envy(rota, lambda costs: costs[:-1], movable, past=True),
            "prop1": all(sum(own[p][:-1]) <= total[p] * self.share[p] / sum(self.share) for p in self.everyone),
            "eq1": all(
                sum(own[i][:-1]) / self.share[i] <= sum(own[j]) / self.share[j]
                for i, j in permutations(self.everyone, 2)
            ),
        }

    def tier(self, rota):
        answers = self.fairness(rota)
        return answers["ef1"] + answers["ef1_where_possible"]

    def cover(self, rota):
        """Seats held at each level of importance, the highest first."""
        levels = sorted({c.get("importance", 1) for c in self.chores}, reverse=True)
        return [sum(self.chores[c].get("importance", 1) == level for mine in rota for c in mine) for level in levels]

    def dislike(self, rota):
        return sum(
            sum(row[c] for c in mine) * sum(self.effort) / sum(row)
            for row, mine in zip(self.cost, rota, strict=True)
            if sum(row)
        )

    def feasible_rotas(self):
        subsets = [set(s) for size in range(len(self.chores) + 1) for s in combinations(self.everything, size)]
        rotas = [[]]
        for p in self.everyone:
            lists = [mine for mine in subsets if self.may_hold(p, mine)]
            rotas = [
                [*rota, mine]
                for rota, mine in product(rotas, lists)
                if all(sum(c in other for other in rota) < self.need[c] for c in mine)
            ]
        return rotas

    def maximal_rotas(self):
        return [rota for rota in self.feasible_rotas() if self.unfillable(rota)]

    def pairs(self, rota):
        return [(self.chores[c]["id"], self.people[p]["id"]) for p in self.everyone for c in sorted(rota[p])]

    def bundles(self, assignments):
        index = {chore["id"]: c for c, chore in enumerate(self.chores)}
        return [{index[chore] for chore, name in assignments if name == person["id"]} for person in self.people]


@st.composite
def small_problems(draw, most_chores=8, most_people=3, rules=False):
    """Problem JSON. With `rules`, times are dated hours around a midnight, and pins may contradict the rules."""
    ids = [f"c{c}" for c in range(draw(st.integers(0, most_chores)))]
    names = [f"p{p}" for p in range(draw(st.integers(1, most_people)))]

    def span():
        start = draw(st.integers(0, 10))
        hours = (start, start + draw(st.integers(1, 4)))
        return [f"2026-03-{2 + (18 + h) // 24:02}T{(18 + h) % 24:02}:00:00" for h in hours] if rules else list(hours)

    def some(**choices):
        return {key: draw(value) for key, value in choices.items() if rules and draw(st.integers(0, 5)) == 5}

    def costs():
        return {c: draw(st.sampled_from([0, 1, 1, 2, 3, 7, 20, 0.1, 2.5])) for c in ids}

    hours, skill, shared = st.sampled_from([120, 240, 360]), st.just(["aid"]), costs() if draw(st.booleans()) else None
    chores = [
        dict(zip(("start", "end"), span(), strict=True), id=c)
        | some(need=st.just(2), skills=skill, importance=st.integers(2, 3))
        | (some(pinned=st.sampled_from(names).map(lambda name: [name]), frozen=st.just(True)) if c < "c2" else {})
        for c in ids
    ]
    people = [
        {"id": name, "costs": shared or costs(), "skills": ["aid"] * (rules and draw(st.booleans()))}
        | some(unavailable=st.just([span()]), never=st.just(ids[-1:]), share=st.sampled_from([0.5, 2]))
        | some(max_chores=st.integers(0, 2), max_minutes=hours, max_minutes_per_day=hours)
        for name in names
    ]
    data = {"chores": chores, "people": people} | some(rest=st.just(60), max_unbroken=hours)
    if "max_unbroken" in data:
        data |= some(min_break=st.just(90))
    if some(history=st.none()):
        past = [p for p in people if draw(st.integers(0, 3))]
        loads = [[draw(st.integers(0, 8)) for _ in past] for _ in past]
        worst = [draw(st.integers(0, row[k])) for k, row in enumerate(loads)]
        shares = [p.get("share", 1) for p in past]
        data["history"] = [{"people": [p["id"] for p in past], "shares": shares, "loads": loads, "worst": worst}]
    return data
