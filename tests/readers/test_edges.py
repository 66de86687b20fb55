"""Each limit and threshold holds exactly at its edge, and a refusal names it."""

import zipfile

import pytest

from evenrota import InputError, read_rota, solve, write
from evenrota.readers import load
from evenrota.readers.files import sheets

WHEN = "2026-03-02 09:00-12:00"


def calendar(*lines):
    return "\n".join(["BEGIN:VCALENDAR", "BEGIN:VEVENT", "DURATION:PT1H", *lines, "END:VEVENT", "END:VCALENDAR"])


def test_cells_are_counted_and_commas_in_quotes_are_not(file, monkeypatch):
    monkeypatch.setattr(sheets, "MAX_CELLS", 4)
    assert load(file(f'when,title\n{WHEN},"a,b,""c"",d,e,f"')).chores[0].title == 'a,b,"c",d,e,f'
    for content in ("when" + f"\n{WHEN}" * 4, "a,b,c,d,e,f"):
        with pytest.raises(InputError, match="more than 4 cells"):
            load(file(content))


def test_the_longest_cell(file):
    assert len(load(file(f"when,note\n{WHEN},{'x' * 131_072}")).chores[0].tags["note"]) == 131_072
    with pytest.raises(InputError, match=r"row 2.*limit of 131,072 characters"):
        load(file(f"when,note\n{WHEN},{'x' * 131_073}"))


def test_the_deepest_calendar(file):
    def nested(parts):
        return file(calendar("DTSTART:20260302T090000", *["BEGIN:X-A"] * parts, *["END:X-A"] * parts))

    assert len(load(nested(8)).chores) == 1
    with pytest.raises(InputError, match="more than 10 deep"):
        load(nested(9))


def test_a_workbook_that_is_nested_too_deeply(tmp_path):
    with zipfile.ZipFile(tmp_path / "deep.ods", "w") as book:
        for name in ("mimetype", "META-INF/manifest.xml", "content.xml"):
            book.writestr(name, "<a>" * 101 + "</a>" * 101)
    with pytest.raises(InputError, match=r"deep\.ods.*more than 100 deep"):
        load(tmp_path / "deep.ods")


def test_a_period_ends_before_the_next_midnight(file):
    daily = file(calendar("DTSTART:20260301T000000", "RRULE:FREQ=DAILY"))
    problem = load(daily, between=("2026-03-02", "2026-03-03"))
    assert [problem.clock.local(chore.start).day for chore in problem.chores] == [2, 3]
    with pytest.raises(InputError, match=r"no event in .* starts then"):
        load(daily, between=("2026-02-27", "2026-02-28"))


@pytest.mark.parametrize(
    ("header", "cells", "need"), [("capacity", "30", 30), ("capacity", "31", 1), ("capacity,volunteers", "20,3", 1)]
)
def test_seats_are_guessed_only_from_one_column_of_small_numbers(file, header, cells, need):
    problem = load(file(f"when,{header}\n{WHEN},{cells}"))
    assert problem.chores[0].need == need and problem.notes


def test_an_end_on_another_weekday_is_not_moved_to_the_afternoon(file):
    problem = load(file("start,end\nMon 10:00,Tue 2:00"))
    assert problem.chores[0].end - problem.chores[0].start == 16 * 3600


def test_a_chore_that_needs_nobody_goes_to_nobody(file, tmp_path):
    problem = load(file(f"id,when,need\nbar,{WHEN},0\ndoor,{WHEN},1"), ["Ana", "Ben"])
    result = solve(problem, polish=0)
    assert [seat.chore for seat in result.rota] == ["door"] and not result.open_seats
    for name in ("rota.csv", "rota.ics"):
        write(result, tmp_path / name)
    assert read_rota(tmp_path / "rota.csv", problem) == result.rota
    assert b"SUMMARY:bar: nobody needed" in (tmp_path / "rota.ics").read_bytes()
