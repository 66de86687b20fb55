"""Simulated annealing on all the aims at once, and the one way in to the kernels."""

from evenrota.search.books import AIMS, PENALTY
from evenrota.search.kernels.best import (
    beats_best,
    cover_lead,
    offer_best,
    open_stage,
    record_best,
    return_to_best,
    review,
    settle,
)
from evenrota.search.kernels.build import build
from evenrota.search.kernels.chance import below
from evenrota.search.kernels.changes import begin, undo
from evenrota.search.kernels.cover import cover_step
from evenrota.search.kernels.envy import score_move, unscore_move
from evenrota.search.kernels.even import score_evenness
from evenrota.search.kernels.propose import propose
from evenrota.search.kernels.refill import refill
from evenrota.search.runtime.kernel import by_reference, kernel
from evenrota.search.settings import FIRM, LEAST_PRESSURE, LONGEST_MOVE, MOST_PRESSURE, ROUND, STEP
from evenrota.search.state import BUILD, COVER, GATHER, LOAD, RESUME, REVIEW, TRIM, State


@kernel
def _plain_energy(s: State) -> float:
    now, stage = s.now, s.stage
    wanted = now.dislike * stage.dislike_weight + now.changes * stage.change_weight + now.extras * stage.extra_weight
    return wanted - now.worth * stage.cover_weight


@kernel
def _envy_energy(s: State) -> float:
    return s.stage.pressure * (s.stage.strain_weight * s.now.strain + FIRM * s.now.firm)


@kernel
def _anneal_step(s: State) -> None:
    """Work out the cheap scores first, and give up as soon as the dearer ones could not redeem the move."""
    now, stage = s.now, s.stage
    strain, firm, uneven, plain, envy = now.strain, now.firm, now.uneven, _plain_energy(s), _envy_energy(s)
    luck = stage.heat * s.noise[below(s, len(s.noise))]
    envy_hope = min(envy, stage.pressure * stage.hope)
    allowance = luck + envy_hope + stage.evening * uneven
    moved = propose(s, allowance)
    if moved and stage.fills:
        refill(s)
    too_empty = now.covered < stage.floor if stage.soft else cover_lead(s) < 0
    rise, logged = _plain_energy(s) - plain + s.move.charged, s.move.logged
    wanted = moved and not too_empty and rise <= allowance and logged <= LONGEST_MOVE
    if wanted and stage.evens:
        score_evenness(s)
        rise += stage.evening * (now.uneven - uneven)
    scored = wanted and stage.scored and rise <= luck + envy_hope
    if scored:
        score_move(s)
        rise += _envy_energy(s) - envy
    if wanted and scored == stage.scored and stage.records and beats_best(s):
        offer_best(s)
    elif not wanted or scored != stage.scored or rise > luck:
        undo(s, 0, 0)
        if scored:
            unscore_move(s, logged)
        now.strain, now.firm, now.uneven = strain, firm, uneven


@kernel
def _pressed(s: State, pressure: float, worse: bool) -> float:
    return min(MOST_PRESSURE, pressure * s.stage.rise) if worse else max(LEAST_PRESSURE, pressure * s.stage.fall)


@kernel
def _end_round(s: State) -> None:
    """Lower the heat, and press on each aim just hard enough to keep coming back to rotas as good as the best."""
    now, best, stage = s.now, s.best, s.stage
    stage.heat *= stage.cooling
    if stage.adaptive:
        envious = now.firm > best.firm or (stage.strain_weight > 0 and now.strain > best.strain)
        stage.pressure = _pressed(s, stage.pressure, envious)
        if stage.evens and not stage.ranks_spread:
            stage.evening = _pressed(s, stage.evening, now.uneven > best.uneven)
    if stage.holds_penalty:
        factor = stage.rise if s.tally[PENALTY] > s.best_aims[PENALTY] else stage.fall
        stage.penalty_weight = max(LEAST_PRESSURE / STEP / STEP, min(MOST_PRESSURE, stage.penalty_weight * factor))
    for k in range(len(s.payers) if stage.fine_rise > 1 else 0):
        payer = s.payers[k]
        factor = stage.fine_rise if s.tally[AIMS + k] > payer.at_best else stage.fine_fall
        payer.fine = max(stage.least_fine / STEP, min(MOST_PRESSURE, payer.fine * factor))


def advance(state: State, task: int, moves: int) -> None:
    """Do a task, or as many moves of it. This is the only way in, so there is one function to compile and cache."""
    s = by_reference(state)
    walk = s.walk
    if task == BUILD:
        build(s)
    if task in (LOAD, TRIM, GATHER):
        return_to_best(s)
    if task == REVIEW:
        review(s)
    if task in (BUILD, LOAD, RESUME, TRIM):
        open_stage(s)
    if task in (BUILD, TRIM):
        settle(s, task == TRIM)
    if task in (BUILD, LOAD, TRIM):
        record_best(s)
    for _ in range(moves):
        if walk.done or walk.moves - walk.best_at > s.stage.patience or (task == COVER and not walk.opened):
            walk.done = True
            break
        walk.moves += 1
        begin(s)
        if task == COVER:
            cover_step(s)
        else:
            _anneal_step(s)
            if walk.moves % ROUND == 0:
                _end_round(s)
