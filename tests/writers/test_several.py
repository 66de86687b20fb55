"""Several outputs are written together or not at all, and what cannot work is refused before solving."""

import os
from pathlib import Path

import openpyxl
import pytest

import evenrota
from evenrota.writers import write_all

SAMPLES = Path(__file__).parents[1] / "samples"


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("rota.ics", "--date"),
        ("all.zip", "--date"),
        ("new/{person}.ics", "--date"),
        ("{person}.csv", "calendars/{person}.ics"),
        ("{person}/rota.ics", "calendars/{person}.ics"),
        ("rota.doc", ".xlsx"),
    ],
)
def test_what_cannot_work_is_refused_before_solving(run, put, tmp_path, monkeypatch, name, words):
    monkeypatch.setattr(evenrota, "solve", None)
    chores = put("chores.csv", "id,start,end\na,10:00,11:00\n")
    status, _, err = run("solve", chores, "--people", 2, "-o", tmp_path / "fine.csv", "-o", tmp_path / name)
    assert status == 2 and words in err and list(tmp_path.iterdir()) == [chores]


def test_a_disk_that_fills_on_the_second_file_leaves_the_first(sample, put, tmp_path, monkeypatch):
    flushed = []

    def fill(file):
        if flushed:
            raise OSError(28, "No space left on device")
        flushed.append(file)

    kept = put("rota.csv", "precious")
    monkeypatch.setattr(os, "fsync", fill)
    with pytest.raises(evenrota.InputError, match=r"rota\.ics.*no space"):
        write_all(sample, [kept, tmp_path / "rota.ics"])
    assert kept.read_text() == "precious" and list(tmp_path.iterdir()) == [kept]


@pytest.mark.parametrize("flag", [[], ["--organiser"]])
@pytest.mark.parametrize("command", [["solve"], ["check", SAMPLES / "rota-1.json"]])
def test_the_organisers_view_takes_the_flag(run, tmp_path, command, flag):
    run(command[0], SAMPLES / "problem-1.json", *command[1:], "-o", tmp_path / "rota.xlsx", *flag)
    assert ("own cost" in next(openpyxl.load_workbook(tmp_path / "rota.xlsx")["Fairness"].values)) == bool(flag)
