"""Files, people and answers become the problem that the command line would have read."""

import json
import subprocess
import sys

import pytest

from evenrota import Problem, read
from evenrota.web.jobs import uploads, workers
from tests.conftest import ROOT
from tests.web.running import CHORES, ok, words


def test_an_example_is_the_problem_that_the_command_line_reads(start):
    folder = ROOT / "examples" / "festival"
    expected = read(folder / "chores.csv", folder / "people.csv", folder / "preferences.csv")
    assert Problem.from_dict(start(names="", example="festival").problem()) == expected.replace(
        title="Village festival"
    )


def test_marks_become_costs_and_the_most_specific_wins(client, start):
    rota = start()
    for form in (
        {"topic": "when:2027-03-06", "word": "never"},
        {"topic": "chore:bar", "word": "prefer"},
        {"when": "Sun after 12:00", "word": "avoid"},
        {"topic": "chore:close", "word": "ok"},
    ):
        ok(client.post(f"{rota.links()['Ana']}/mark", data=form))
    assert rota.problem()["people"][0] == {"id": "Ana", "costs": {"bar": 30, "cook": 120}, "never": ["open", "door"]}
    assert "1 of 3 have answered" in words(rota.get("/invite"))
    for wrong in (
        {"when": "soonish"},
        {"when": "Tuesday"},
        {"topic": "chore:none"},
        {"topic": "chore:bar", "word": "x"},
    ):
        assert client.post(f"{rota.links()['Ben']}/mark", data={"word": "avoid"} | wrong).status_code == 422
    assert "1 of 3 have answered" in words(rota.get("/invite"))


def test_two_tabs_never_overwrite_each_other(client, start):
    rota = start()
    save = f"{rota.links()['Ana']}/mark"
    for word, was, status in (("avoid", "", 200), ("avoid", "", 200), ("prefer", "", 409), ("", "ok", 409)):
        assert client.post(save, data={"topic": "chore:bar", "word": word, "was": was}).status_code == status
    stale, ana = rota.seen("/people"), f"/people/{rota.ids()['Ana']}"
    ok(rota.post(ana, share="0.5", **stale))
    for path in (ana, f"{ana}/remove", "/people", "/table", "/rules", "/chores"):
        assert rota.post(path, share="2", names="Zed", rest="1h", **stale).status_code == 409
    assert rota.problem()["people"] == [
        {"id": "Ana", "costs": {"bar": 120}, "share": 0.5},
        {"id": "Ben"},
        {"id": "Kit"},
    ]


def test_rules_are_typed_as_in_a_people_file_and_a_bad_one_saves_nothing(start):
    rota = start()
    ana = f"/people/{rota.ids()['Ana']}"
    ok(rota.post(ana, "/people", share="50%", skills="bar; first aid", unavailable="Sun 09:00-12:00", max_time="1,5"))
    ok(rota.post("/rules", "/people", rest="30m"))
    before = rota.problem()
    assert before["rest"] == 30
    assert before["people"][0] == {
        "id": "Ana",
        "share": 0.5,
        "skills": ["bar", "first aid"],
        "unavailable": [["2027-03-07T09:00:00", "2027-03-07T12:00:00"]],
        "max_minutes": 90,
    }
    assert words(rota.post(ana, "/people", share="lots")).startswith("Ana, Share: ")
    assert "a calendar cannot be opened" in words(rota.post(ana, "/people", unavailable="diary.ics"))
    assert "“Longest stretch”" in words(rota.post("/rules", "/people", min_break="10m"))
    assert rota.problem() == before


def test_new_chores_keep_links_and_answers_and_say_which_no_longer_fit(client, start):
    rota = start()
    links = rota.links()
    for chore in ("bar", "cook"):
        ok(client.post(f"{links['Ana']}/mark", data={"topic": f"chore:{chore}", "word": "avoid"}))
    ok(rota.post("/chores", "/chores", typed=CHORES.replace("bar,Bar", "pub,Pub")))
    assert rota.links() == links
    assert rota.problem()["people"][0]["costs"] == {"cook": 120}
    assert "Ana has 1 answer about chores that are gone" in words(rota.get("/people"))
    assert "matches no chore now" in client.get(links["Ana"]).text


def test_an_upload_reaches_no_other_file_and_is_named_as_the_user_named_it(start, put, tmp_path):
    diary = put("diary.ics", "BEGIN:VCALENDAR\nVERSION:2.0\nEND:VCALENDAR\n")
    rota = start()
    before = rota.problem()
    refused = rota.post(
        "/chores", "/chores", files={"people": ("../../team list.csv", f"Name,Calendar\nAna,{diary}\n")}
    )
    assert refused.status_code == 422
    assert words(refused).startswith("team list.csv, row 2")
    assert "evenrota-uploads" not in refused.text
    assert rota.problem() == before
    ok(rota.post("/people", "/people", names=str(put("names.txt", "Secret\n"))[-90:]))
    assert "Secret" not in json.dumps(rota.problem())


@pytest.mark.parametrize(
    ("sent", "used"),
    [("C:\\x\\a.csv", "a.csv"), ("..", "upload"), ("a\0b", "a_b"), ("nul.csv", "_nul.csv"), ("é" * 300, "é" * 75)],
)
def test_any_file_name_is_safe_to_write(sent, used):
    assert uploads.safe_name(sent) == used


def test_a_reading_that_never_ends_is_killed_and_leaves_no_file(tmp_path, slow_solver, monkeypatch):
    slow_solver()
    monkeypatch.setattr(uploads, "READING_SECONDS", 0.1)
    reading = uploads.Reader(tmp_path).read([uploads.File("chores", "a.csv", b"x")], {})
    assert "took more than 0.1 seconds" in reading.error
    assert not list((tmp_path / "evenrota-uploads").iterdir())


def test_a_worker_ends_when_the_servers_end_of_its_pipe_closes():
    request = json.dumps(
        {"solve": {"problem": {"chores": []}, "keep": None, "since": None, "priority": "fairness", "polish": 1}}
    )
    ended = subprocess.run(workers.COMMAND, input=f"{request}\n", capture_output=True, text=True, timeout=60)
    assert (ended.returncode, ended.stdout, ended.stderr) == (1, "", "")


def test_a_worker_does_its_job_with_nothing_reading_standard_input():
    """On Windows, importing NumPy hangs while a thread waits on a pipe that is standard input."""
    probe = (
        "import os; from evenrota.web.jobs import worker; "
        "worker._solve = lambda: print(os.path.samestat(os.fstat(0), os.stat(os.devnull)), flush=True); worker.main()"
    )
    with subprocess.Popen([sys.executable, "-c", probe], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdin.write(b'{"solve": {}}\n')
        process.stdin.flush()
        assert process.stdout.readline().strip() == b"True"


def test_names_are_never_markup_or_formulas(client, start):
    rota = start(names="<img src=x>\n=1+1")
    assert (
        "<img src=x>"
        not in "".join(rota.get(page).text for page in ("/people", "/rules", "/invite"))
        + client.get(rota.shared("group")).text
        + client.get(rota.links()["<img src=x>"]).text
    )
    assert "\n'=1+1,http" in rota.get("/links.csv").text


@pytest.mark.parametrize(
    ("typed", "since"),
    [
        ("Title,Start,End,Pinned\nA,0,5,Zed\nB,5,9,\nC,9,12,", "5"),
        ("Title,When\nA,Mon 9:00-10:00\nB,Wed 9:00-10:00\nC,Fri 9:00-10:00", "Wednesday 09:00"),
    ],
    ids=["numbers", "weekdays"],
)
def test_chores_without_dates_go_all_the_way(client, start, typed, since):
    rota = start(typed=typed)
    rota.solve()
    assert f"Such as {since}" in rota.get().text
    rota.solve(how="keep", since=since)
    assert f'name="since" value="{since}"' in rota.get().text
    ok(rota.post("/publish"))
    assert "Why this is fair" in client.get(rota.links()["Ana"]).text
    assert "rota.ics" not in rota.get("/share").text + client.get(rota.links()["Ana"]).text
    assert ("Zed" in rota.links()) == ("Zed" in typed)


def test_rules_that_name_a_person_outlive_their_removal(start):
    people = b"name,Max days,Apart\nAna,2,Ben\nBen,1,\nKit,,"
    chores = b"id,date,start,end\nbar,2027-03-06,10:00,12:00"
    rota = start(names="", files={"chores": ("chores.csv", chores), "people": ("people.csv", people)})
    ok(rota.post(f"/people/{rota.ids()['Ben']}/remove", "/people"))
    assert rota.problem()["rules"] == [{"rule": "total", "of": "days", "most": 2, "people": ["Ana"]}, {"rule": "usual"}]
