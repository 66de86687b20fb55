"""The commands in examples/README.md run as written, and give what it says."""

import json
import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
LINES = re.findall(r"^evenrota (.+)$", (ROOT / "examples" / "README.md").read_text(encoding="utf-8"), re.MULTILINE)
COMMANDS = {line.split("/")[1]: shlex.split(line) for line in LINES}


@pytest.fixture
def seats(run, monkeypatch):
    """Run an example, which must be complete and fair without a warning, and give its (chore, person) pairs."""
    monkeypatch.chdir(ROOT)

    def solve(name):
        status, out, err = run(*COMMANDS[name], "--json")
        result = json.loads(out)
        assert (status, err, result["verdict"]["complete"], result["verdict"]["ef1"]) == (0, "", True, True)
        return {(seat["chore"], seat["person"]) for seat in result["assignments"]}

    return solve


def test_every_example_is_listed():
    assert set(COMMANDS) == {folder.name for folder in (ROOT / "examples").iterdir() if folder.is_dir()}


def test_the_cafe_uses_everyone(seats):
    assert len({person for _, person in seats("cafe")}) == 5


def test_the_festival_keeps_skills_absences_and_breaks(seats):
    held = seats("festival")
    assert {person for chore, person in held if chore.endswith("aid")} <= {"Ana", "Chloé"}
    assert not any(chore.startswith("sun") for chore, person in held if person == "Ben")
    assert not held & {("sat-gate-am", "Esi"), ("sun-litter", "Esi"), ("sat-litter", "Esi"), ("sat-litter", "Dev")}
    assert not any(("sat-gate-pm", person) in held for chore, person in held if chore in ("sat-gate-am", "sat-bar"))


def test_invigilation_keeps_pins_and_limits(seats):
    held = seats("invigilation")
    assert {("alg", "Dr Okoye"), ("che", "Dr Lind")} <= held
    assert not held & {("bio", "Dr Okoye"), ("alg", "Ms Tanaka"), ("his", "Ms Tanaka"), ("bio", "Ms Tanaka")}


def test_the_weekend_on_call_passes_to_someone_else(seats):
    holder = dict(seats("on-call"))
    assert holder["weekend"] != "Ana"
    assert holder["mon"] != holder["tue"] != holder["wed"] != holder["thu"] != holder["weekend"]


def test_the_household_follows_broad_preferences(seats):
    holder = dict(seats("household"))
    assert "Kit" not in (holder["school-mon"], holder["school-wed"])
    assert "Ben" not in (holder["cook-mon"], holder["cook-wed"], holder["cook-fri"])


@pytest.mark.parametrize(
    ("name", "sentences"),
    [
        ("ward", ["Every shift has at least 1 person with senior.", "Kavya and Rosa each have no nights."]),
        ("church", ["Ada and Bert always have the same days.", "Everyone but Femi has at most 1 shift a month."]),
    ],
)
def test_a_workbook_needs_no_flags_and_its_rules_are_said_back(run, monkeypatch, name, sentences):
    monkeypatch.chdir(ROOT)
    status, out, err = run("inspect", *COMMANDS[name][1:])
    assert (status, err) == (0, "")
    assert [sentence for sentence in sentences if sentence not in out] == []
