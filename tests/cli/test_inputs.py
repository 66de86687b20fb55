"""What the commands assume when a flag is left out."""

import json
import re

import pytest

CHORES = "id,day,start,end\nearly,Mon,10:00,12:00\nlate,Mon,11:00,13:00\n"


@pytest.mark.parametrize(("suffix", "counted"), [("json", 3), ("xlsx", 3), ("csv", 2)])
def test_check_and_explain_take_the_people_from_the_rota(run, put, tmp_path, suffix, counted):
    chores, rota = put("c.csv", CHORES), tmp_path / f"rota.{suffix}"
    made = put("r.csv", 'chore,person\nearly,"Okafor, Ada"\nlate,Ben')
    assert run("check", chores, made, "--people", "Okafor, Ada;Ben;Cy", "-o", rota)[0] == 0
    status, out, warning = run("check", chores, rota, "--json")
    assert (status, len(json.loads(out)["people"])) == (0, counted)
    assert "taken from" in warning and ("holds nothing" in warning) == (suffix == "csv")
    assert run("explain", chores, rota, "--person", "ben")[1].startswith("Ben")


def test_a_pin_that_the_rota_has_lost_is_a_fault_not_an_unknown_name(run, put):
    status, out, _ = run("check", put("c.csv", "id,start,end,pinned\na,0,1,Ana"), put("r.csv", "chore,person\na,Ben"))
    assert status == 1 and "Ana" in out


def test_a_rota_without_names_cannot_give_the_people(run, put):
    status, _, error = run("check", put("c.csv", CHORES), put("r.csv", "chore,person\nearly,"))
    assert status == 2 and "--people" in error


def test_each_week_of_one_table_has_its_own_calendar_events(run, put, tmp_path):
    def uids(*flags):
        assert (
            run("solve", put("c.csv", CHORES), "--people", 2, "--polish", 0, "-o", tmp_path / "r.ics", *flags)[0] == 0
        )
        return set(re.findall(r"UID:(\S+)", (tmp_path / "r.ics").read_text()))

    first, second = ("--date", "2026-01-05"), ("--date", "2026-01-12")
    assert len(uids(*first) | uids(*first)) == 2 and len(uids(*first) | uids(*second)) == 4
    (tmp_path / "r.ics").unlink()
    fair = uids(*first, "--title", "Fair")
    assert fair == uids(*second, "--title", "Fair") == uids(*second, "--title", "Fête")  # Renamed, and so followed.
    (tmp_path / "r.ics").unlink()
    assert not fair & uids(*second, "--title", "Fête")
    assert "X-WR-CALNAME:Fête".encode() in (tmp_path / "r.ics").read_bytes()
