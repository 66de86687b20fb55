"""Calendars hold the right instants, follow RFC 5545, and update when imported again."""

import io
import zipfile
from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st
from icalendar import Calendar

from evenrota import InputError, Result, read, write
from evenrota.writers import calendars, render, render_calendar
from evenrota.writers.file_names import file_stems

LONDON = {"timezone": "Europe/London"}


def events(content):
    return Calendar.from_ical(content).walk("VEVENT")


def uids(result):
    return [str(event["uid"]) for event in events(render(result, ".ics"))]


@pytest.mark.parametrize(
    ("start", "end", "about", "written"),
    [
        ("2026-07-04T10:00", "2026-07-04T11:00", LONDON, ("20260704T090000Z", "20260704T100000Z")),
        ("2026-10-25T01:30+01:00", "2026-10-25T01:30+00:00", LONDON, ("20261025T003000Z", "20261025T013000Z")),
        ("2026-07-04T10:00+05:30", "2026-07-04T11:00+05:30", {}, ("20260704T043000Z", "20260704T053000Z")),
        ("2026-07-04T10:00", "2026-07-04T11:00", {}, ("20260704T100000", "20260704T110000")),
    ],
)
def test_times_are_utc_where_the_zone_is_known_and_float_where_not(one_chore, start, end, about, written):
    assert "DTSTART:{}\r\nDTEND:{}\r\n".format(*written).encode() in render(
        one_chore(start=start, end=end, about=about), ".ics"
    )


def test_uids_are_those_already_in_peoples_calendars(sample, one_chore):
    assert uids(sample)[:2] == ["f17ce7a5-5d04-5bf7-8032-545e8bca285c", "47001d45-fc70-51ed-9c04-ab9372095ba0"]
    assert events(render_calendar(sample, "Ben"))[0]["uid"] == "b734df82-eeec-5b04-9b86-6b0c3cbdec2a"
    assert uids(one_chore()) == ["7ff72551-1ecd-5e42-b4d2-49d09ae7c0ae"]


def test_a_uid_survives_a_move_and_a_change_of_hands_but_is_not_another_rotas(one_chore):
    assert uids(one_chore()) == uids(one_chore("Ben", start="2026-08-09T12:00", end="2026-08-09T15:00"))
    assert uids(one_chore(id="bar")) == uids(one_chore(id="bar", title="Drinks"))
    rotas = [
        one_chore(),
        one_chore(title="Gate"),
        one_chore(about={"title": "Fair"}),
        one_chore(about={"title": "Gala"}),
    ]
    assert len({uids(rota)[0] for rota in rotas}) == 4


def test_a_later_export_outranks_an_earlier_one(one_chore, monkeypatch):
    exported = []
    for seconds in (0, 1):
        monkeypatch.setattr(
            calendars, "_now", lambda s=seconds: datetime(2090, 1, 1, tzinfo=UTC) + timedelta(seconds=s)
        )
        exported += events(render(one_chore(), ".ics"))
    first, second = exported
    assert first["sequence"] < second["sequence"] < 2**31 and first["dtstamp"].dt < second["dtstamp"].dt


def test_a_chore_given_up_in_a_replan_is_called_off(one_chore):
    before, after = one_chore("Ana"), one_chore("Ben")
    replanned = Result(after.problem, after.rota, kept=before.rota)
    (was,), (now,) = (events(render_calendar(result, "Ana")) for result in (before, replanned))
    assert (now["uid"], now["status"]) == (was["uid"], "CANCELLED")
    assert events(render_calendar(replanned, "Ben"))[0]["status"] == "CONFIRMED"


def test_open_seats_show_in_the_common_calendar_only(sample):
    assert "gate: Cy, 1 seat OPEN" in [event["summary"] for event in events(render(sample, ".ics"))]
    assert b"OPEN" not in render_calendar(sample, "Cy")


def test_text_comes_back_as_it_was(awkward):
    found = [(event["summary"], event["location"]) for event in events(render(awkward, ".ics"))]
    assert found == [(f"{text}: {text}", text) for text in awkward.problem.chore_ids]
    assert "LOCATION:Müller\\;Küche\r\n".encode() in render(awkward, ".ics")


def test_lines_are_folded_between_characters_and_text_cannot_end_an_event(one_chore):
    title = "日本語🎉" * 40 + "\r\nEND:VEVENT\rBEGIN:VEVENT\x00\x1b"
    content = render(one_chore(title=title, about={"title": title}), ".ics")
    lines = content.split(b"\r\n")
    assert max(map(len, lines)) <= 75 and all(min(line.decode(), default=" ") >= " " for line in lines)
    (event,) = events(content)
    assert event["summary"].startswith("日本語🎉" * 40 + "\nEND:VEVENT")


def test_everyone_gets_a_valid_calendar_in_a_new_folder_or_an_archive(one_chore, tmp_path):
    for _ in range(2):
        write(one_chore(), tmp_path / "new" / "calendars" / "{person}.ics")
    files = {path.name: path.read_bytes() for path in (tmp_path / "new" / "calendars").iterdir()}
    assert {name: len(events(content)) for name, content in files.items()} == {"Ana.ics": 1, "Ben.ics": 0}
    assert Calendar.from_ical(files["Ben.ics"]).subcomponents
    archive = zipfile.ZipFile(io.BytesIO(render(one_chore(), ".zip")))
    assert [len(events(archive.read(name))) for name in ("Ana.ics", "Ben.ics")] == [1, 0]


def test_someones_own_diary_is_not_replaced(one_chore, put, tmp_path):
    diary = put("Ben.ics", "BEGIN:VCALENDAR")
    with pytest.raises(InputError, match="did not write"):
        write(one_chore(), tmp_path / "{person}.ics")
    assert list(tmp_path.iterdir()) == [diary] and diary.read_text() == "BEGIN:VCALENDAR"


def test_file_names_are_kept_where_they_can_be():
    stems = file_stems(["Müller;Küche", "=1+1", "../up", "CON", "nul.x", "a:b?", "...", "-rf"])
    assert list(stems.values()) == ["Müller;Küche", "=1+1", "_up", "_CON", "_nul.x", "a_b_", "_", "_-rf"]


@given(st.lists(st.text("aA/\\. :é\0") | st.text(max_size=150), unique=True, max_size=8))
def test_file_names_are_safe_distinct_and_independent_of_order(names):
    stems = file_stems(names)
    assert len({stem.casefold() for stem in stems.values()}) == len(names) and stems == file_stems(names[::-1])
    for stem in stems.values():
        assert 0 < len(stem.encode()) < 200 and stem == stem.strip(". ") and not set(stem) & set('/\\:*?"<>|\0')


def test_a_calendar_is_read_back_as_chores(awkward, tmp_path):
    write(awkward, tmp_path / "{person}.ics")
    for text in ("Müller;Küche", "=1+1"):
        (chore,) = read(tmp_path / f"{text}.ics").chores
        assert (chore.title, chore.start) == (text, awkward.problem.chores[0].start)
