"""What the stories do not reach in Chromium: the timeline, refusals, unsaved typing and large rotas."""

import re
import sqlite3
from contextlib import closing

import pytest

import evenrota
from evenrota.web.planning import drafts
from evenrota.web.storage.database import FILE_NAME
from evenrota.web.storage.records import Draft, as_seats, read_plan
from tests.browser import PHONE, browser, scrolls_sideways, visit  # noqa: F401
from tests.web.conftest import FAIR
from tests.web.looking import look, on_paper, paste, press, see
from tests.web.running import Organiser, crowd, ok, serving


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("data"), polish=1) as running:
        yield running


def give_draft(server, seats):
    """Give the newest rota a draft, without the seconds that a solve takes."""
    with closing(sqlite3.connect(server.folder / FILE_NAME)) as sql, sql:
        plan = read_plan(sql, sql.execute("SELECT max(id) FROM rotas").fetchone()[0])
        drafts.push(sql, plan.id, plan.draft_version, Draft(seats, inputs=plan.inputs))


def holder(page, chore):
    return page.locator(f'.row:has([data-chore="{chore}"])').get_attribute("data-person")


def test_the_timeline_takes_drags_and_keys_and_a_swap_and_deletion_follow(server, visit):  # noqa: F811
    rota = Organiser(server.client, server.home)
    give_draft(server, FAIR)
    page = visit(f"{server.origin}{rota.path}?view=timeline")
    page.on("dialog", lambda question: question.accept())
    block = page.locator('.chore[data-chore="bar"]')
    block.locator("rect").first.drag_to(page.locator(".sheet", has=block).locator('[data-person="Ben"]'), force=True)
    see(page, "goes to Ben")
    assert page.locator('.chore.broken.fixed[data-chore="bar"]').count()
    look(page, "timeline")
    press(page, "Undo")
    page.locator("#verdict:not(.bad)").wait_for()
    assert holder(page, "bar") == "Ana"
    page.locator('.chore[data-chore="bar"]').focus()
    for key in ("ArrowDown", "Enter"):
        page.keyboard.press(key)
    press(page, "Pin to Ben")
    see(page, "Pinned to Ben")
    assert page.locator(".chore.fixed:focus").get_attribute("data-chore") == "door"
    ok(rota.post("/publish"))

    links = rota.links()
    me = visit(f"{server.origin}{links['Ana']}/swap?chore=open", PHONE)
    other = me.locator("[name=other]").first.input_value()
    press(me, "Offer")
    see(me, f"Waiting for {other}")
    me.goto(server.origin + links[other])
    look(me, "offer")
    press(me, "Accept")
    me.locator('.mine [data-chore="open"]').wait_for()

    press(page, "People")
    page.get_by_label("Remove Kit").click()
    see(page, "Removed Kit")
    press(page, "Share")
    page.locator("#manage summary").click()
    page.get_by_label("to confirm").fill("delete")
    press(page, "Delete for good")
    see(page, "deleted for good")
    assert server.client.get(links["Ana"]).status_code == 404


def test_a_file_is_settled_on_the_page_and_a_refusal_keeps_what_was_typed(server, visit, put):  # noqa: F811
    page = visit(server.link, PHONE)
    page.locator("[name=chores]").set_input_files(put("my week.csv", "Title,Date,Start,End\nBar,1/2/2027,9:00,10:00\n"))
    see(page, "One thing to settle first")
    assert re.match(r"my week\.csv.*“Date order: Day first”", page.locator(".error").inner_text())
    look(page, "settle")
    page.get_by_label("Date order").select_option("dmy")
    press(page, "Save and read again")
    see(page, "Mon 1 Feb 09:00–10:00")
    page.get_by_role("link", name="Next: people").click()
    page.get_by_label("Name, new row 1").fill("Ana")
    page.keyboard.press("Enter")
    page.keyboard.type("ana")
    press(page, "Save")
    see(page, "would be on the list twice")
    assert page.get_by_label("Name, new row 2").input_value() == "ana"
    assert "422" in page.errors.pop()

    page.get_by_label("Name, new row 2").fill("")
    press(page, "Save")
    see(page, "1 person")
    press(page, "Invite")
    me = visit(page.get_by_label("Ana’s link").input_value(), PHONE)
    me.locator("#single-1 summary").click()
    me.context.set_offline(True)
    press(me, "Avoid")
    see(me, "An answer was not saved")
    assert not me.locator("[aria-pressed=true]").count()
    me.errors[:] = [error for error in me.errors if "ERR_INTERNET_DISCONNECTED" not in error]


def test_pasted_rows_find_their_people_and_outlive_a_visit_to_another_page(server, visit):  # noqa: F811
    rota = Organiser(server.client, server.home)
    page = visit(f"{server.origin}{rota.path}/people")
    rows = 'First name\tSurname\tShoe size\tSkills\nBEN\t\t44\t"bar\ntill"\nDev\tRao\t\t\nEsi\tOwusu\t39\tbar\n'
    paste(page.get_by_label("Name, Ana"), rows)
    see(page, "These columns were left out: Shoe size.")
    press(page, "Rules")
    press(page, "People")
    see(page, "not saved yet")
    press(page, "Save")
    see(page, "5 people")
    skills = {person["id"]: person.get("skills") for person in rota.problem()["people"]}
    assert skills == {"Ana": None, "Ben": ["bar", "till"], "Kit": None, "Dev Rao": None, "Esi Owusu": ["bar"]}
    page.reload()
    assert page.get_by_label("Name, new row").evaluate_all("fields => fields.map(field => field.value)") == [""]


def test_printed_answers_keep_the_time_zone_and_drop_the_hint_about_tapping(server, visit):  # noqa: F811
    rota = Organiser(server.client, server.home)
    ok(rota.post("/chores", "/chores", timezone="Asia/Tokyo"))
    printed = on_paper(visit(f"{server.origin}{rota.links()['Ana']}/answers"))
    assert "Times are in Asia/Tokyo." in printed and "Each tap" not in printed


def test_a_long_solve_shows_progress_and_can_be_cancelled(server, visit):  # noqa: F811
    rota = crowd(server, 100, 3000)
    page = visit(server.origin + rota.path)
    press(page, "Make the rota")
    page.get_by_role("progressbar").wait_for()
    look(page, "solving")
    press(page, "Cancel")
    see(page, "Ready when you are")
    assert not rota.running()


def test_a_conference_fits_every_page(server, visit, shared):  # noqa: F811
    files = {"chores": ("fosdem.xml", (shared / "conference" / "fosdem2026.xml").read_bytes())}
    rota = Organiser(server.client, server.home, "\n".join(f"Volunteer {n}" for n in range(1, 26)), files)
    give_draft(server, as_seats(evenrota.solve(evenrota.Problem.from_dict(rota.problem()), polish=0).rota))
    ok(rota.post("/publish", unfair="yes"))
    link = rota.links()["Volunteer 1"]
    page = visit(f"{server.origin}{link}/chores", PHONE)
    page.locator("#find-chore").fill("welcome to fosdem")
    press(page, "Prefer")
    see(page, "Saved.")
    for path in (f"{rota.path}/chores", f"{link}/answers", link, rota.shared("view"), rota.path):
        page.goto(server.origin + path)
        assert not scrolls_sideways(page), path
    page.locator(".row[data-person] .chore").first.dispatch_event("click")
    see(page, "Leave it open")
