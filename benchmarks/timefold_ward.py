"""A Timefold model of a ward: an entity for each person and day, whose variable is the shift or a day off.

Run, in an environment that has Timefold, as `python -m benchmarks.timefold_ward FILE SECONDS SEED`.
It prints the last rota as JSON, if that is legal. Everything that the constraints read is a whole number,
since Timefold translates them from Python to Java.
"""

import json
import sys
from dataclasses import dataclass, field
from typing import Annotated

from timefold.solver import SolverFactory
from timefold.solver.config import Duration, EnvironmentMode, ScoreDirectorFactoryConfig, SolverConfig
from timefold.solver.config import TerminationConfig as Termination
from timefold.solver.domain import (
    PlanningEntityCollectionProperty,
    PlanningId,
    PlanningScore,
    PlanningVariable,
    ProblemFactCollectionProperty,
    ValueRangeProvider,
    planning_entity,
    planning_solution,
)
from timefold.solver.score import ConstraintCollectors, HardSoftScore, Joiners, constraint_provider

from benchmarks.ward_files import read_instance

HOUR = 60
ANNEALING = """<solver xmlns="https://timefold.ai/xsd/solver">
  <constructionHeuristic/>
  <localSearch>
    <unionMoveSelector>
      <changeMoveSelector/>
      <swapMoveSelector/>
    </unionMoveSelector>
    <acceptor><simulatedAnnealingStartingTemperature>3hard/30soft</simulatedAnnealingStartingTemperature></acceptor>
    <forager><acceptedCountLimit>1</acceptedCountLimit></forager>
  </localSearch>
</solver>"""


@dataclass(eq=False)
class Nurse:
    name: str
    most_hours: int
    least_hours: int
    most_on: int
    least_on: int
    least_off: int
    most_weekends: int
    last_day: int


@dataclass(eq=False)
class Shift:
    """One person's choice on one day. A day off has no title and no hours."""

    title: str
    number: int
    on: bool
    hours: int
    most: int
    barred: int  # The shifts that cannot follow, as bits.
    bit: int
    seat: int  # The number of its `Cover`.
    cost: int  # Of the person's requests for that day.


@dataclass(eq=False)
class Cover:
    seat: int
    need: int
    under: int
    over: int


@planning_entity
@dataclass(eq=False)
class Day:
    key: Annotated[int, PlanningId]
    nurse: Nurse
    day: int
    weekend: int
    choices: Annotated[list[Shift], ValueRangeProvider]
    shift: Annotated[Shift | None, PlanningVariable] = field(default=None)


@planning_solution
@dataclass
class Roster:
    cover: Annotated[list[Cover], ProblemFactCollectionProperty]
    days: Annotated[list[Day], PlanningEntityCollectionProperty]
    score: Annotated[HardSoftScore | None, PlanningScore] = field(default=None)


def run_fault(run):
    first = run.getFirstItem()
    nurse, on = first.nurse, first.shift.on
    inside = first.day > 0 and run.getLastItem().day < nurse.last_day
    short = (nurse.least_on if on else nurse.least_off) - run.getCount() if inside else 0
    return max(0, short) + (max(0, run.getCount() - nurse.most_on) if on else 0)


@constraint_provider
def constraints(factory):
    days, count, shift_of_work = factory.for_each(Day), ConstraintCollectors.count, HardSoftScore.of_hard(8)
    worked = days.filter(lambda d: d.shift.on)
    return [
        worked.join(worked, Joiners.equal(lambda d: d.key + 1, lambda d: d.key))
        .filter(lambda first, then: first.shift.barred & then.shift.bit != 0)
        .penalize(shift_of_work)
        .as_constraint("succession"),
        worked.group_by(lambda d: d.nurse, lambda d: d.shift.number, lambda d: d.shift.most, count())
        .filter(lambda nurse, number, most, held: held > most)
        .penalize(shift_of_work, lambda nurse, number, most, held: held - most)
        .as_constraint("most of a shift"),
        days.group_by(lambda d: d.nurse, ConstraintCollectors.sum(lambda d: d.shift.hours))
        .penalize(HardSoftScore.ONE_HARD, lambda n, hours: max(0, hours - n.most_hours, n.least_hours - hours))
        .as_constraint("hours"),
        worked.filter(lambda d: d.weekend > 0)
        .group_by(lambda d: d.nurse, ConstraintCollectors.count_distinct(lambda d: d.weekend))
        .penalize(shift_of_work, lambda nurse, weekends: max(0, weekends - nurse.most_weekends))
        .as_constraint("weekends"),
        days.group_by(lambda d: d.nurse, lambda d: d.shift.on, ConstraintCollectors.to_consecutive_sequences(_day))
        .flatten_last(lambda chain: chain.getConsecutiveSequences())
        .penalize(shift_of_work, lambda nurse, on, run: run_fault(run))
        .as_constraint("runs"),
        days.penalize(HardSoftScore.ONE_SOFT, lambda d: d.shift.cost).as_constraint("requests"),
        worked.group_by(lambda d: d.shift.seat, count())
        .join(Cover, Joiners.equal(lambda seat, held: seat, lambda cover: cover.seat))
        .reward(HardSoftScore.ONE_SOFT, lambda seat, n, c: c.under * min(n, c.need))
        .as_constraint("seats filled"),
        worked.group_by(lambda d: d.shift.seat, count())
        .join(Cover, Joiners.equal(lambda seat, held: seat, lambda cover: cover.seat))
        .penalize(HardSoftScore.ONE_SOFT, lambda seat, n, c: c.over * max(0, n - c.need))
        .as_constraint("too many"),
        factory.for_each(Cover).penalize(HardSoftScore.ONE_SOFT, lambda c: c.under * c.need).as_constraint("seats"),
    ]


def _day(entity):
    return entity.day


def roster_of(instance):
    numbers = {title: number for number, title in enumerate(instance.minutes, 1)}
    seats = {(day, title): seat for seat, (day, title, *_) in enumerate(instance.cover)}
    asked, days = {}, []
    for name, day, *request in instance.requests:
        asked.setdefault((name, day), []).append(request)
    for person, (name, (most, high, low, *runs)) in enumerate(instance.staff.items()):
        nurse = Nurse(name, high // HOUR, -(-low // HOUR), *runs, instance.days - 1)
        for day in range(instance.days):
            choices = []
            for title in ["", *(title for title in most if most[title] and day not in instance.days_off.get(name, ()))]:
                cost = sum(weight for of, weight, wanted in asked.get((name, day), ()) if wanted != (of == title))
                barred = sum(1 << numbers[other] for other in instance.barred_after.get(title, ()))
                number, hours = numbers.get(title, 0), instance.minutes.get(title, 0) // HOUR
                limits = most.get(title, 0), barred, 1 << number, seats.get((day, title), -1)
                choices.append(Shift(title, number, bool(title), hours, *limits, cost))
            weekend = day // 7 + 1 if day % 7 >= 5 else 0
            days.append(Day(person * (instance.days + 1) + day, nurse, day, weekend, choices))
    return Roster([Cover(seat, *row[2:]) for seat, row in enumerate(instance.cover)], days)


def main(path, seconds, seed):
    config = SolverConfig(
        solution_class=Roster,
        entity_class_list=[Day],
        score_director_factory_config=ScoreDirectorFactoryConfig(constraint_provider_function=constraints),
        termination_config=Termination(spent_limit=Duration(seconds=int(seconds))),
        environment_mode=EnvironmentMode.NO_ASSERT,
        random_seed=int(seed),
        xml_source_text=ANNEALING,
    )
    solver, roster = SolverFactory.create(config).build_solver(), roster_of(read_instance(path))
    best = solver.solve(roster)
    legal = best.score.is_feasible
    held = [(day.nurse.name, day.day, day.shift.title) for day in best.days if legal and day.shift.on]
    print(json.dumps({"trace": [(int(seconds), -best.score.soft_score)] * legal, "held": held}))


if __name__ == "__main__":
    main(*sys.argv[1:])
