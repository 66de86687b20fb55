"""Plain text for a chat."""

from evenrota.writers import render
from tests.outcome.rotas import chore, church, judged


def test_each_day_has_its_roles_and_their_hours_are_given_once():
    text = render(church(["Ana", "Ben", "Cy", "Dev"], weeks=2, short=["Sound1"], title="St Anne"), ".txt").decode()
    assert text.split("\n\n") == [
        "St Anne, Sun 7 Feb 2027 – Sun 14 Feb 2027\nWelcome, Sound, Reading, Coffee: 10:00–11:30",
        "Sun 7 Feb\nWelcome: Ana\nSound: Ben\nReading: Cy\nCoffee: Dev",
        "Sun 14 Feb\nWelcome: Ana\nSound: OPEN\nReading: Cy\nCoffee: Dev\n",
    ]


def test_single_events_have_their_time_and_place():
    result = judged([chore("a", "Algebra", 0, 9, 3, need=3, tags={"room": "Hall"})], ["Ana"], {"a": "Ana"})
    assert render(result, ".txt").decode().splitlines()[2:] == ["Mon 1 Feb", "09:00–12:00 Algebra (Hall): Ana, 2 OPEN"]
