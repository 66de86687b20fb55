"""Simulated annealing on envy, dislike, changes and cover, with moves aimed at the envious."""

from evenrota.search.cover import build, cover_step
from evenrota.search.lists import below, clashes, is_allowed, price_of, put, stake_of, undo
from evenrota.search.moves import add_chain, chain_cost, exchange, refill, seize
from evenrota.search.runtime.kernel import by_reference, kernel
from evenrota.search.score import (
    beats_best,
    cover_lead,
    excess,
    record_best,
    score_afresh,
    score_move,
    tier,
    unscore_move,
)
from evenrota.search.state import BUILD, COVER, LOAD, OPEN, State

_FIRM = 8.0
"""How much more the envy counts that EF1 where possible does not excuse."""
_ROUND = 128
"""Moves between changes of the temperature."""


@kernel
def _plain_energy(s: State) -> float:
    run = s.run
    return float(run.dislike * run.dislike_weight + run.changes * run.change_weight - run.worth * run.cover_weight)


@kernel
def _someone_envious(s: State) -> int:
    person, amounts = below(s, s.run.people), s.firm if s.run.firm > 0 else s.envy
    while not amounts[person]:
        person = person + 1 if person + 1 < s.run.people else 0
    return person


@kernel
def _someone_envied(s: State, by: int) -> int:
    person = below(s, s.run.people)
    for _ in range(s.run.people):
        if s.firm_pairs[person][by] if s.run.firm > 0 else s.people[person].regard and excess(s, by, person) > 0:
            break
        person = person + 1 if person + 1 < s.run.people else 0
    return person


@kernel
def _other_person(s: State, person: int) -> int:
    other = below(s, s.run.people - 1)
    return other + 1 if other >= person else other


@kernel
def _suitor(s: State, seat: int) -> int:
    """Return the one who minds a seat least among a few picked by chance."""
    what = s.seats[seat]
    if what.keeper != OPEN and what.keeper != what.holder and below(s, 2):
        return int(what.keeper)
    suitor, least = OPEN, 0
    for _ in range(1 + below(s, s.run.suitors)):
        person = below(s, s.run.people)
        if person != what.holder and is_allowed(s, seat, person):
            price = price_of(s, seat, person)
            if suitor == OPEN or price < least:
                suitor, least = person, price
    return suitor


@kernel
def _any_seat_of(s: State, person: int) -> int:
    return int(s.lists[person][below(s, s.people[person].count)] if s.people[person].count else OPEN)


@kernel
def _try_exchange(s: State, seat: int, b: int, allowance: float) -> bool:
    """Exchange the run around a seat; sometimes a second run too, or everything from there on."""
    run, a, kind = s.run, s.seats[seat].holder, below(s, 32)
    run.chained = 0
    if kind == 0:
        seat = seat if below(s, 2) else 0
    start, end = add_chain(s, a, b, seat, s.seats[run.seats - 1].start + 1 if kind == 0 else s.seats[seat].end)
    if start >= end:
        return False
    if 0 < kind <= run.doubles:
        second = _any_seat_of(s, b)
        if second != OPEN and not start <= s.seats[second].start < end:
            start, end = add_chain(s, a, b, second, s.seats[second].end)
    return start < end and chain_cost(s, a, b) <= allowance and exchange(s, a, b)


@kernel
def _try_seize(s: State, seat: int, person: int, allowance: float) -> bool:
    run, what = s.run, s.seats[seat]
    if not run.soft:  # Most seizures lose cover or add dislike, and that can be seen before moving anything.
        low, high = clashes(s, person, seat)
        if high - low > 2 or (high - low == 2 and below(s, 4)):
            return False
        saved = what.price if what.holder != OPEN else s.seats[s.lists[person][low]].price if high == low + 1 else -1
        if saved >= 0 and (price_of(s, seat, person) - saved) * run.dislike_weight > allowance:
            return False
    return seize(s, seat, person)


@kernel
def _propose_aimed(s: State, allowance: float) -> bool:
    """Lighten an envious person's list, or weigh down a list that they envy."""
    run, a, kind = s.run, _someone_envious(s), below(s, 8)
    b = _someone_envied(s, a) if kind < 4 else _other_person(s, a)
    if kind == 0:
        a = _other_person(s, b)
    if run.opened and below(s, 100) < run.seizes:
        return _try_seize(s, s.open[below(s, run.opened)], a if below(s, 2) else b, allowance)
    seat, rival = _any_seat_of(s, a), _any_seat_of(s, a)
    if seat == OPEN or a == b:
        return False
    if s.seats[rival].price - price_of(s, rival, b) > s.seats[seat].price - price_of(s, seat, b):
        seat = rival
    if run.soft and below(s, 2):
        return _try_seize(s, seat, b, allowance)
    return _try_exchange(s, seat, b, allowance)


@kernel
def _next_seat(s: State) -> int:
    """Walk through the seats, which keeps the work in cache. When replanning, favour those that have changed."""
    run = s.run
    for _ in range(1 + below(s, 32) if run.change_weight else 1):
        run.cursor = run.cursor + 1 if run.cursor + 1 < run.seats else 0
        holder = s.seats[run.cursor].holder
        if holder == OPEN or not stake_of(s, run.cursor, holder):
            break
    return int(run.cursor)


@kernel
def _propose(s: State, allowance: float) -> bool:
    run = s.run
    if (run.strain > 0 or run.firm > 0) and run.people > 1 and below(s, 100) < run.aim:
        return _propose_aimed(s, allowance)
    seat = _next_seat(s)
    person = _suitor(s, seat)
    if person == OPEN:
        return False
    if s.seats[seat].holder == OPEN or below(s, 100) < run.seizes:
        return _try_seize(s, seat, person, allowance)
    return _try_exchange(s, seat, person, allowance)


@kernel
def _note_progress(s: State) -> None:
    """Renew the stage's patience if the new best rota is better by more than a sliver."""
    run = s.run
    envy = run.firm if run.firm > 0 else run.strain
    if cover_lead(s) or tier(s) != run.best_tier or envy < 0.9 * run.milestone:
        run.best_at, run.milestone = run.moves, envy


@kernel
def _anneal_step(s: State) -> None:
    run = s.run
    strain, firm = run.strain, run.firm
    plain, envy = _plain_energy(s), run.pressure * (strain + _FIRM * firm)
    luck = run.heat * s.noise[below(s, len(s.noise))]
    # No move can gain more than all the envy there is, and few gain more than a couple of chores' worth.
    allowance = luck + min(envy, run.pressure * run.hope)
    moved = _propose(s, allowance)
    if moved:
        refill(s)
    too_empty = run.covered < run.floor if run.soft else cover_lead(s) < 0
    if not moved or too_empty or _plain_energy(s) - plain > allowance:
        undo(s)
        return
    score_move(s)
    if beats_best(s):
        _note_progress(s)
        record_best(s)
    elif _plain_energy(s) - plain + run.pressure * (run.strain + _FIRM * run.firm) - envy > luck:
        undo(s)
        unscore_move(s)
        run.strain, run.firm = strain, firm


@kernel
def _cool(s: State) -> None:
    """Lower the heat. While polishing, press on envy just hard enough to keep coming back to fair rotas."""
    run = s.run
    run.heat *= run.cooling
    if run.adaptive:
        too_envious = run.strain > run.best_strain or run.firm > run.best_firm
        run.pressure = min(1e4, run.pressure * 1.1) if too_envious else max(1e-3, run.pressure * 0.95)


@kernel
def _load_best(s: State) -> None:
    """Go back to the best rota, and score it as the new stage sees it."""
    run, seats = s.run, s.seats
    for k in range(run.dirtied):
        if seats[s.dirty[k]].holder != OPEN:
            put(s, s.dirty[k], OPEN)
    for k in range(run.dirtied):
        if seats[s.dirty[k]].best != OPEN:
            put(s, s.dirty[k], seats[s.dirty[k]].best)
    run.strain = run.firm = 0.0
    if run.scored:
        score_afresh(s)
    run.best_at, run.milestone = run.moves, run.firm if run.firm > 0 else run.strain
    record_best(s)


def advance(state: State, task: int, moves: int) -> None:
    """Do a task, or as many moves of it. This is the only way in, so there is one function to compile and cache."""
    s = by_reference(state)
    run = s.run
    if task == BUILD:
        build(s)
        record_best(s)
    elif task == LOAD:
        _load_best(s)
    for _ in range(moves):
        if run.done or run.moves - run.best_at > run.patience or (task == COVER and not run.opened):
            run.done = 1
            break
        run.moves += 1
        run.logged = 0
        if task == COVER:
            cover_step(s)
        else:
            _anneal_step(s)
            if run.moves % _ROUND == 0:
                _cool(s)
