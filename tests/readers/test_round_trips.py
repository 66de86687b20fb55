"""What Evenrota writes, it reads back the same."""

import pytest

import evenrota
from evenrota.readers import load, read_rota

NAME = "Müller;Küche"


@pytest.fixture
def result(file):
    chores = file(f'id,title,start,end\na,"{NAME}",2026-07-01 10:00,11:00\nb,=1+1,2026-07-01 23:00,00:00\n')
    return evenrota.solve(load(chores, [NAME, "=1+1"], timezone="Europe/London"))


@pytest.mark.parametrize("kind", ["csv", "xlsx", "json"])
def test_awkward_names_survive_a_rota(result, tmp_path, kind):
    evenrota.write(result, path := tmp_path / f"rota.{kind}")
    assert read_rota(path, result.problem) == result.rota
    past = load(tmp_path / "chores.csv", [NAME, "=1+1"], history=path).history[0]
    assert past.people == (NAME, "=1+1")


def test_ten_in_london_in_july_is_nine_utc_in_the_calendar(result, tmp_path):
    evenrota.write(result, path := tmp_path / "rota.ics")
    again = load(path, timezone="UTC")
    assert again.clock.stamp(again.chores[0].start) == "2026-07-01T09:00:00+00:00"
    assert NAME in again.chores[0].title
