"""A people file with a column for each day, whose cells say whether the person can come."""

from evenrota.model.errors import InputError
from evenrota.model.names import quoted
from evenrota.model.times.horizon import Horizon, Span
from evenrota.model.times.periods import Period, parse_period, parse_periods
from evenrota.readers.people.answers import CAN, CANNOT, answer
from evenrota.readers.tables.table import Row, Table


def day_columns(table: Table) -> dict[int, Period]:
    """Return the columns that are headed by a period, such as "Mon" or "31 Jan morning"."""
    periods = {place: parse_period(table.header.at(place), True) for place in table.other_places()}
    return {place: period for place, period in periods.items() if period}


class DayColumns:
    """Reads when each row's person is away. A time that has no column is free."""

    def __init__(self, table: Table, horizon: Horizon, notes: list[str]) -> None:
        self._table, self._horizon, self._periods = table, horizon, day_columns(table)
        answers = {answer(row.at(place)) for row in table.rows for place in self._periods}
        self._blank_is_away = bool(answers - {""}) and not answers & CANNOT
        if "" in answers and len(answers) > 1:
            meaning = "cannot come, since no cell says no" if self._blank_is_away else "can come"
            notes.append(f"{table.sheet.name}: a blank under a day was taken to mean that the person {meaning}.")

    def spans(self, row: Row) -> tuple[list[Span], list[Span]]:
        """Return the days that a person is away, and the hours for which they can come all the same."""
        away, free = [], []
        for place, period in self._periods.items():
            text = row.at(place)
            if answer(text) in CAN or not (text or self._blank_is_away):
                continue
            try:
                if not self._horizon.clock.is_calendar:
                    raise InputError(
                        "this names a day, but the chores' times are plain numbers. "
                        'In place of the days, add a column "unavailable" with times like 10-20.'
                    )
                away += self._horizon.spans(period)
                if text and answer(text) not in CANNOT:
                    free += [span for part in _hours_in(text, period) for span in self._horizon.spans(part)]
            except InputError as error:
                raise InputError(error.what, self._table.where(row, place)) from None
        return away, free


def _hours_in(text: str, day: Period) -> list[Period]:
    try:
        parts = parse_periods(text, True)
    except InputError:
        parts = []
    if not parts or day.hours or any(part.has_days for part in parts):
        hours = "" if day.hours else ", or the hours when they can, like 09:00-13:00"
        raise InputError(f"{quoted(text)} does not say whether the person can come. Write yes or no{hours}.")
    return [day._replace(hours=part.hours) for part in parts]
