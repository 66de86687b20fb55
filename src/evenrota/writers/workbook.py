"""A rota as a workbook: the grid, by time, by person, and fairness."""

import io
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial

from evenrota.judge.standing import Standing
from evenrota.model.numbers import plain_number
from evenrota.model.problem import Problem
from evenrota.model.words import say_names
from evenrota.outcome.result import Result
from evenrota.writers.cells import Book, new_book, time_cell
from evenrota.writers.grid_sheet import add_grid, add_layout
from evenrota.writers.table import Cell, seat_table, tag_columns
from evenrota.writers.wording import in_plain_words

_PERSON = 4
_READ_BACK = (
    'To change the rota, edit the grid on "Rota" or the person column of "By time", and check this file. '
    "The tally and the other sheets do not follow your edits until Evenrota writes them afresh."
)
_PRIVATE = "This is the organiser's copy. It shows people's own costs, so do not pass it round."
_VERDICT_COLUMNS, _VERDICT_WIDTH = (1, 8), 78


def render(result: Result, *, organiser: bool = False) -> bytes:
    """Return the workbook. Only the organiser's shows what anything costs anyone."""
    out = io.BytesIO()
    with new_book(out, result.problem.title) as book:
        tally = result.tally.columns(wishes=organiser)
        add_grid(book, result, tally)
        _by_time(book, result)
        sheet = book.table("By person", rows := list(_person_rows(result, organiser)), frozen_columns=1)
        sheet.insert_textbox(1, len(rows[0]), _READ_BACK, {"width": 260, "height": 130, "x_offset": 16})
        sheet.print_area(0, 0, len(rows) - 1, len(rows[0]) - 1)
        _fairness(book, result, organiser)
        add_layout(book, result)
    return out.getvalue()


def _by_time(book: Book, result: Result) -> None:
    problem = result.problem
    rows = list(seat_table(result, partial(time_cell, problem.clock)))
    sheet, last = book.table("By time", rows), len(rows) - 1
    if not last:
        return
    # A rule rather than a fixed style, so that the mark goes when the seat is filled.
    vacant = {"type": "formula", "criteria": '=$E2=""'}
    box = book.workbook.add_format({"border": 1, "border_color": "#000000", "bg_color": "#FFD966"})
    sheet.conditional_format(1, _PERSON, last, _PERSON, vacant | {"format": box})
    sheet.conditional_format(
        1, 0, last, len(rows[0]) - 1, vacant | {"format": book.workbook.add_format({"bold": True})}
    )
    if problem.people:
        choice = {
            "validate": "list",
            "source": f"=Fairness!$A$2:$A${len(problem.people) + 1}",
            "error_type": "warning",
            "error_message": "This is not one of the people in the rota. Add them to the people before checking it.",
        }
        sheet.data_validation(1, _PERSON, last, _PERSON, choice)


def _person_rows(result: Result, organiser: bool) -> Iterator[Sequence[Cell]]:
    problem, clock, tags = result.problem, result.problem.clock, tag_columns(result)
    header = ["person", "start", "end", "title", "chore", *tags.values(), "effort", *["own cost"] * organiser]
    yield header
    for standing in result.standings:
        if not standing.chores:
            yield [standing.person, "", "", "(no chores)", *[""] * (len(header) - 4)]
        for chore in (problem.chores[problem.chore_index[name]] for name in standing.chores):
            yield [
                *(standing.person, time_cell(clock, chore.start), time_cell(clock, chore.end), chore.title, chore.id),
                *(chore.tags.get(tag, "") for tag in tags),
                plain_number(chore.effort_on(clock)),
                *([_amount(problem.cost(standing.person, chore.id))] if organiser else []),
            ]


def _fairness(book: Book, result: Result, organiser: bool) -> None:
    problem = result.problem
    header = ["person", "chores", "hours" if problem.clock.is_calendar else "length", "effort", "share"]
    if organiser:
        header += ["own cost", "compared with", "set aside", "own list then", "other list", "envies"]
    rows: list[Sequence[Cell]] = [header]
    for person, standing, exact in zip(problem.people, result.standings, problem.shares, strict=True):
        share = float(exact.limit_denominator(10_000)) if person.leave else person.share
        effort = sum(problem.columns.effort[problem.chore_index[chore]] for chore in standing.chores)
        time = standing.time / 3600 if problem.clock.is_calendar else standing.time
        public: list[Cell] = [person.id, len(standing.chores), round(time, 2), _amount(effort), share]
        rows.append([*public, *(_own_view(problem, standing) if organiser else [])])
    sheet = book.table("Fairness", rows)
    lines = [*in_plain_words(result.summary(amounts=organiser)).splitlines(), ""]
    if organiser:
        lines += [
            "Each person's list, less the chore set aside, stands beside the other list that they find lightest. "
            "Both are in their own costs, per full share, with any past rotas."
        ]
        lines += [_PRIVATE]
    if problem.clock.zone:
        lines.append(f"Times are local to {problem.clock.zone}.")
    for row, line in enumerate([*lines, _READ_BACK], len(rows) + 1):
        book.paragraph(sheet, row, _VERDICT_COLUMNS, line, _VERDICT_WIDTH)


def _own_view(problem: Problem, standing: Standing) -> list[Cell]:
    near = standing.nearest
    if near is None:
        return [_amount(standing.load), "", "", "", "", ""]
    aside = ", ".join(problem.chores[problem.chore_index[chore]].name for chore in near.set_aside)
    envies = say_names(standing.envies) or "nobody"
    return [_amount(standing.load), near.other, aside, _amount(near.own), _amount(near.theirs), envies]


def _amount(value: Fraction | float) -> float:
    return plain_number(round(float(value), 6))
