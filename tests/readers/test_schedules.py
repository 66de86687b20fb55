"""Conference schedules, and the choice of some of a file's chores."""

import json

import pytest

from evenrota.model.errors import InputError
from evenrota.readers import load

PENTABARF = """<?xml version="1.0" encoding="ISO-8859-1"?>
<schedule><conference><title>Camp</title><day_change>09:00:00</day_change></conference>
<day date="2026-01-31"><room name="Hall">
<event id="1"><start>08:30</start><duration>00:30:00</duration><title>Müller;Küche</title></event>
<event id="2"><start>23:30</start><duration>01:00</duration></event>
<event id="2"><start>00:30</start><duration>1:02:00</duration></event>
<event id="3"><start>12:00</start><duration>00:00</duration><title>Photo</title></event>
</room></day></schedule>"""
TABLE = "id,start,end,room\na,2026-01-30 09:00,10:00,Hall\nb,2026-01-31 23:00,01:00,Gate\nc,2026-02-01 00:00,01:00,Bar"


def test_pentabarf_with_a_talk_after_midnight(file):
    problem = load(file(PENTABARF.encode("latin-1")))
    assert [(c.id, problem.clock.say_span(c.start, c.end)) for c in problem.chores] == [
        ("1", "Sat 31 Jan 08:30–09:00"),
        ("2", "Sat 31 Jan 23:30–00:30"),
        ("2-2", "Sun 1 Feb 00:30 – Mon 2 Feb 02:30"),
    ]
    assert (problem.title, problem.chores[0].title) == ("Camp", "Müller;Küche")
    assert any('"Photo" was skipped' in note for note in problem.notes)


def test_json_in_the_conferences_zone(file):
    talk = {"id": 7.0, "date": "2026-07-01T09:00:00Z", "duration": "00:45", "title": {"de": "Müller;Küche"}}
    conference = {"time_zone_name": "Europe/London", "days": [{"rooms": {"Hall": [talk]}}]}
    problem = load(file(json.dumps({"schedule": {"conference": conference}})))
    assert problem.chore_ids == ("7",)
    assert problem.say(0) == '"Müller;Küche" (Wed 1 Jul 10:00–10:45)'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE s [<!ENTITY a "b">]><schedule>&a;</schedule>', "entities"),
        (PENTABARF[:300], "not valid XML"),
        (PENTABARF.replace("23:30", "late"), 'event "2".*not a time'),
        ("<schedule>" + "<a>" * 5000 + "<event/>" + "</a>" * 5000 + "</schedule>", "not within"),
        ('{"schedule": {"conference": {"days": [3]}}}', "needs a conference"),
        ("<html></html>", "web page"),
    ],
    ids=range(6),
)
def test_a_bad_schedule_is_refused(file, text, message):
    with pytest.raises(InputError, match=message):
        load(file(text))


@pytest.mark.parametrize(
    ("flags", "ids"),
    [
        ({"between": ("2026-01-31", "2026-01-31")}, "b"),
        ({"between": ("30 Jan", "31 Jan 23:00")}, "a"),
        ({"where": ["Room=hall", "room=Bar"]}, "ac"),
        ({"where": {"room": ["Hall", "Bar"], "id": "c"}}, "c"),
    ],
)
def test_rows_and_json_are_selected_with_their_preferences(file, flags, ids):
    wishes = file("chore,Ana,Ben\na,1,never\nb,2,\nc,3,\n", "wishes.csv")
    whole = file(json.dumps(load(file(TABLE), None, wishes).to_dict()), "whole.json")
    for problem in (load(file(TABLE), None, wishes, **flags), load(whole, **flags)):
        assert {c: problem.cost("Ana", c) for c in problem.chore_ids} == {c: " abc".index(c) for c in ids}
    assert load(file(TABLE), 2, **flags).chore_ids == tuple(ids)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--where", "room=Hal"], '"Bar", "Gate", "Hall"'),
        (["--where", "rom=Hall"], 'Did you mean "room"'),
        (["--between", "2027-01-01", "2027-01-02"], "They start from 2026-01-30"),
    ],
)
def test_selecting_nothing_says_what_there_is(file, run, flags, message):
    status, _, said = run("inspect", file(TABLE), *flags)
    assert status == 2
    assert message in " ".join(said.split())


def test_public_schedules(shared):
    def talks(name):
        return {
            (c.id, c.title, c.start, c.end, c.tags["room"], c.tags.get("track")) for c in load(folder / name).chores
        }

    folder = shared / "conference"
    assert talks("fosdem2026.xml") == talks("fosdem2026.csv")
    assert talks("good2025.xml") == talks("good2025.json")
    assert [len(talks(name)) for name in ("fosdem2026.xml", "good2025.xml", "debconf23.xml")] == [883, 72, 117]
    debconf = load(folder / "debconf23.xml")
    assert debconf.clock.stamp(debconf.chores[0].start) == "2023-09-10T10:30:00+05:30"
