"""Pages speak of their own fields, never of flags or arguments, and say what a mark does."""

import io
import re
import zipfile

import pytest

from evenrota.model.options import option
from evenrota.web.http.wording import ADVICE, FIELDS, in_page_words
from tests.conftest import ROOT
from tests.web.running import ok, words

TERMINAL = re.compile(r"(?<![\w-])--?[a-z]|`|command line|evenrota (solve|check)")
NIGHTS = (
    "Id,Title,Start,End\nnight,Night,2027-03-05 22:00,2027-03-06 06:00\n"
    "day,Day,2027-03-06 09:00,2027-03-06 17:00\nlate,Late,2027-03-07 18:00,2027-03-07 22:00\n"
)


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        (f"Add {option('dates', 'dmy')} if so.", "Add “Date order: Day first” if so."),
        (f"If not, add {option('columns', 'start=')}", "If not, add “Columns: start=”"),
        (f"Like {option('between', '1 May', '9 May')}.", "Like “First day: 1 May” and “Last day: 9 May”."),
        (f"{option('keep_from')}: no such day.", "“Leave alone before”: no such day."),
        (f"Too large. Use {option('method', 'auto')}.", "Too large. Try again with fewer chores or people."),
        (f"{option('polish')}: this is wrong.", "This is wrong."),
        ("a.csv: Add --dates mdy, or --timezone.", "a.csv: Add “Date order: Month first”, or “Time zone”."),
    ],
)
def test_an_option_becomes_a_field_or_advice(message, shown):
    assert in_page_words(message) == shown


def test_every_option_that_a_page_can_meet_has_a_field_or_advice():
    source = ROOT / "src" / "evenrota"
    files = [
        path for path in source.rglob("*.py") if not {"cli", "web", "research"} & set(path.relative_to(source).parts)
    ]
    named = {name for path in files for name in re.findall(r"""\boption\(["'](\w+)""", path.read_text("utf-8"))}
    assert {"dates", "method"} <= named <= {*FIELDS, *ADVICE}


def test_no_page_or_workbook_speaks_of_the_terminal(client, published, start):
    unread = start(names="", typed="Title,Date,Start\nBar,1/2/2027,9:00")
    ana = published.links()["Ana"]
    paths = [client.home, f"{client.home}/settings", ana, f"{ana}/answers", f"{unread.path}/chores"]
    paths += [published.path + page for page in ("", "/chores", "/people", "/rules", "/invite", "/share", "/next")]
    for text in (*(words(client.get(path)) for path in paths), words(client.get("/", headers={"Host": "x.test"}))):
        assert not TERMINAL.search(text), text
    for name in ("published/organiser.xlsx", "current/preferences.xlsx"):
        book = zipfile.ZipFile(io.BytesIO(ok(published.get(f"/download/{name}")).content))
        assert not TERMINAL.search(book.read("xl/sharedStrings.xml").decode())


def test_a_mark_of_cant_says_exactly_which_chores_it_rules_out(client, start):
    rota = start(typed=NIGHTS)
    ana = rota.links()["Ana"]
    ruled = client.post(f"{ana}/mark", data={"topic": "when:2027-03-06", "word": "never"}).json()["ruled"]
    both = "Rules out 2 chores: Night, Fri 5 Mar 22:00–06:00; Day, Sat 6 Mar 09:00–17:00."
    why = "Ruled out by your Can’t for Sat 6 Mar."
    assert ruled == {"when:2027-03-06": both, "chore:night": why, "chore:day": why}
    assert both in words(client.get(ana)) and rota.problem()["people"][0]["never"] == ["night", "day"]
    ruled = client.post(f"{ana}/mark", data={"topic": "chore:night", "word": "ok"}).json()["ruled"]
    assert ruled["when:2027-03-06"] == "Rules out 1 chore: Day, Sat 6 Mar 09:00–17:00."
    assert rota.problem()["people"][0]["never"] == ["day"]


def test_days_on_duty_are_said_in_days_on_every_page(client, start):
    rota = start(names="Ana", typed="Id,Title,Start,End\ncall,On call,2027-03-01 09:00,2027-03-28 09:00")
    rota.solve()
    ok(rota.post("/publish"))
    for page in (rota.get(), client.get(rota.links()["Ana"]), rota.get("/download/published/organiser.html")):
        assert "27 days" in page.text and "648 h" not in page.text
