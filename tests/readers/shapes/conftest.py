"""Reads a small sheet, and spells out its chores."""

import pytest
import xlsxwriter

from evenrota.readers import load


def spelt(problem):
    """Return "2 Mar 09:00–12:00 Bar x2: Ana, Ben" for each chore, in time order."""
    clock, lines = problem.clock, []
    for chore in sorted(problem.chores, key=lambda chore: (chore.start, chore.title)):
        day = clock.say_day(chore.start)
        days, part = divmod(chore.end - chore.start, 86400)
        whole = not part and clock.say_time(chore.start) == "00:00"
        hours = f"{days} days" * (days > 1) if whole else f"{clock.say_time(chore.start)}-{clock.say_time(chore.end)}"
        words = [
            day[4:] if clock.kind == "dates" else day[:3],
            hours,
            chore.title,
            f"x{chore.need}" * (chore.need != 1),
        ]
        holders = ", ".join(person for held, person in problem.reading.seats if held == chore.id)
        lines.append(" ".join(filter(None, words)) + f": {holders}" * bool(holders))
    return " | ".join(lines)


@pytest.fixture
def spell(file):
    """Give the chores of some text or a file in one line."""
    return lambda table, **given: spelt(load(file(table) if isinstance(table, str) else table, **given))


@pytest.fixture
def book(tmp_path):
    """Write a workbook from each sheet's text. A cell that begins "A1:C1=" is merged over that range."""

    def write(sheets):
        with xlsxwriter.Workbook(tmp_path / "book.xlsx") as workbook:
            for title, text in sheets.items():
                sheet = workbook.add_worksheet(title)
                for r, line in enumerate(text.split("\n")):
                    for c, cell in enumerate(line.split(",")):
                        if cell[2:3] == ":" and cell[5:6] == "=":
                            sheet.merge_range(cell[:5], cell[6:])
                        elif cell:
                            sheet.write(r, c, cell)
        return tmp_path / "book.xlsx"

    return write
