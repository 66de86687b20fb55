"""Tries each layout of a poll in turn."""

from dataclasses import replace

from evenrota.readers.files.sheets import Sheet
from evenrota.readers.polls.across import people_down, people_on_the_right
from evenrota.readers.polls.answers import legend_in
from evenrota.readers.polls.down import one_to_a_row, people_across
from evenrota.readers.polls.forms import responses
from evenrota.readers.polls.pairs import with_hours_joined
from evenrota.readers.polls.poll import Poll
from evenrota.readers.polls.slots import IsChore
from evenrota.readers.tables.table import HEADER_WITHIN, Row, filled_rows


def as_poll(sheet: Sheet, rows: list[Row], is_chore: IsChore) -> Poll:
    """Return a sheet with a row for each person. One that is in no other layout stays as it is."""
    poll = (
        responses(sheet, rows)
        or one_to_a_row(sheet, rows, is_chore)
        or people_across(sheet, rows, is_chore)
        or people_on_the_right(sheet, rows, is_chore)
        or people_down(sheet, rows, is_chore)
        or Poll(sheet, exported=False)
    )
    poll = with_hours_joined(poll, rows if poll.sheet is sheet else filled_rows(poll.sheet)) or poll
    return replace(poll, legend=legend_in(cell for row in rows[:HEADER_WITHIN] for cell in row.cells[:2]))
