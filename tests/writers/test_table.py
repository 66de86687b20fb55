"""What is written is read back, is never run as a formula, and never half replaces a file."""

import os

import pytest

from evenrota import InputError, Problem, read_rota, solve, write

NAMES = ["=1+1", "Müller;Küche", "'@home", 'a "b", c', "-3"]


def awkward_result():
    chores = [{"id": name, "start": 0, "end": 5, "title": name, "tags": {"person": name, "=x": "y"}} for name in NAMES]
    return solve(Problem.from_dict({"chores": chores, "people": NAMES[:4]}))


@pytest.mark.parametrize("name", ["rota.csv", "ROTA.JSON"])
def test_a_rota_comes_back_whole(tmp_path, name):
    result = awkward_result()
    write(result, tmp_path / name)
    assert read_rota(tmp_path / name, result.problem) == result.rota


def test_csv_has_a_byte_order_mark_tags_and_no_formula(tmp_path):
    write(awkward_result(), tmp_path / "rota.csv")
    text = (tmp_path / "rota.csv").read_text(encoding="utf-8")
    assert text.startswith("\ufeffchore,title,start,end,person,person (tag),'=x,") and "Open. 5 seats at once" in text
    assert ",=" not in text and "\n=" not in text


def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch, put):
    def full(_):
        raise OSError(28, "No space left on device")

    kept, result = put("rota.csv", "precious"), awkward_result()
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="no space left"):
        write(result, kept)
    assert kept.read_text() == "precious" and list(tmp_path.iterdir()) == [kept]
