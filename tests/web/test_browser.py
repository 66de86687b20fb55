"""The whole path in Chromium, at both sizes. Set EVENROTA_SHOTS to a folder to keep a picture of each page."""

import json
import os
import re
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import evenrota
from evenrota.web.planning import drafts
from evenrota.web.storage.database import FILE_NAME
from evenrota.web.storage.records import Draft, as_seats, read_plan
from tests.browser import DESKTOP, PHONE, browser, scrolls_sideways, visit  # noqa: F401
from tests.web.running import Organiser, crowd, serving

SOLVING = 180_000  # The first solve on a machine compiles.


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("data")) as running:
        yield running


def look(page, name):
    assert not scrolls_sideways(page), name
    if folder := os.environ.get("EVENROTA_SHOTS"):
        page.screenshot(path=Path(folder) / f"{name}-{page.viewport_size['width']}.png", full_page=True)


def press(page, name):
    page.locator(f'button:text-is("{name}"):visible').first.click()


def see(page, text, **options):
    page.get_by_text(text).first.wait_for(**options)


def solve(page, button):
    version = int(page.locator("[name=version]").first.input_value())
    press(page, button)
    page.locator(f'#timeline [name=version][value="{version + 1}"]').wait_for(state="attached", timeout=SOLVING)


def holder(page, chore):
    return page.locator(f'.row:has([data-chore="{chore}"])').get_attribute("data-person")


def move_by_pointer(page, chore, person):
    block = page.locator(f'.chore[data-chore="{chore}"]')
    if page.viewport_size == PHONE:
        block.locator("rect").first.tap(force=True)
        page.get_by_label("Give it to").select_option(person)
        look(page, "move")
        press(page, "Move")
    else:
        row = page.locator(".sheet", has=block).locator(f'.row[data-person="{person}"]')
        block.locator("rect").first.drag_to(row, force=True)
    see(page, f"goes to {person}")


@pytest.mark.parametrize("size", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_an_example_goes_from_the_home_page_to_a_swap_a_replan_and_deletion(server, visit, size):  # noqa: F811
    page = visit(server.link, size, has_touch=size == PHONE)
    page.on("dialog", lambda question: question.accept())
    look(page, "home")
    page.get_by_role("button", name="Café weekend").click()
    page.get_by_label("Time zone").fill("Europe/London")
    press(page, "Save and read again")
    see(page, "times in Europe/London")
    look(page, "chores")

    page.get_by_role("link", name="Next: people").click()
    page.get_by_label("Add more names").fill("Farid")
    press(page, "Add people")
    farid = page.locator('[data-person="Farid"]')
    farid.locator("summary").click()
    farid.get_by_label("Share").fill("1/2")
    page.get_by_label("Add more names").fill("Half a na")
    farid.get_by_role("button", name="Save rules").click()
    see(page, "Share: 1/2")
    assert page.get_by_label("Add more names").input_value() == "Half a na"
    links = {
        row.get_attribute("data-person"): row.locator(".link input").input_value()
        for row in page.locator(".roster > li").all()
    }

    me = visit(links["Farid"], size)
    for topic, word in (("when:2026-06-07", "Can’t"), ("when:before 09:00", "Avoid"), ("title:counter", "Prefer")):
        press(me.locator(f'[data-topic="{topic}"]'), word)
    see(me, "Rules out 4 chores: Bake, Sun 7 Jun 08:30–11:00; Counter")
    press(me, "I’m done")
    see(me, "Thank you")
    me.reload()
    assert me.locator("[aria-pressed=true]").all_inner_texts() == ["Can’t", "Avoid", "Prefer"]
    look(me, "answers")
    page.reload()
    see(page, "1 of 6 have answered")
    farid.locator("summary").click()
    look(page, "people")

    page.get_by_role("link", name="Next: the rota").click()
    look(page, "ready")
    solve(page, "Make the rota")
    assert page.locator("#verdict:not(.bad)").count()
    assert not page.locator('.row[data-person="Farid"] [data-chore^="sun"]').count()
    look(page, "rota")

    cook = holder(page, "fri-cook")
    move_by_pointer(page, "fri-cook", holder(page, "fri-counter-am"))
    assert page.locator("#verdict.bad").count()
    assert page.locator('.chore.broken[data-chore="fri-cook"]').count()
    assert page.get_by_role("button", name="Publish").is_disabled()
    look(page, "clash")
    press(page, "Undo")
    page.locator("#verdict:not(.bad)").wait_for()
    assert holder(page, "fri-cook") == cook

    page.locator('.chore[data-chore="fri-cook"]').focus()
    page.keyboard.press("Enter")
    page.keyboard.press("ArrowDown")
    chosen = page.get_by_label("Give it to").input_value()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    see(page, f"goes to {chosen}")
    assert page.locator(".chore.fixed:focus").get_attribute("data-chore") == "fri-cook"
    page.keyboard.press("ArrowUp" if chosen != "Ana" else "ArrowDown")
    pinned = page.locator(".chore:focus").get_attribute("data-chore")
    pinned_to = holder(page, pinned)
    page.keyboard.press("Enter")
    press(page, f"Pin to {pinned_to}")
    see(page, f"Pinned to {pinned_to}")
    solve(page, "Solve afresh")
    assert chosen != cook
    assert (holder(page, "fri-cook"), holder(page, pinned)) == (chosen, pinned_to)

    me.reload()
    assert not me.locator(".mine").count()
    press(page, "Publish")
    see(page, "Download the published rota")
    look(page, "share")
    with page.expect_download() as download:
        page.get_by_role("link", name="The whole problem").first.click()
    assert json.loads(download.value.path().read_text())["timezone"] == "Europe/London"

    me.goto(links["Esi"])
    see(me, "Why this is fair")
    for address in [link.get_attribute("href") for link in me.get_by_role("link", name="Swap").all()]:
        me.goto(server.origin + address)
        if me.get_by_role("button", name="Offer").count():
            break
    look(me, "swap")
    chore, other = (me.locator(f"[name={name}]").first.input_value() for name in ("chore", "other"))
    press(me, "Offer")
    see(me, f"Waiting for {other}")
    me.goto(links[other])
    look(me, "list")
    assert not me.locator(f'.mine [data-chore="{chore}"]').count()
    press(me, "Accept")
    me.locator(f'.mine [data-chore="{chore}"]').wait_for()

    page.get_by_role("link", name="People").click()
    page.locator('[data-person="Esi"] summary').click()
    press(page.locator('[data-person="Esi"]'), "Remove from the rota")
    see(page, "Removed Esi")
    page.get_by_role("link", name="Next: the rota").click()
    press(page, "Replan with few changes")
    see(page, "Every chore has begun or is over")
    assert "422" in page.errors.pop()
    page.get_by_label("Change the past too").check()
    page.get_by_label("Fairness or cover").select_option("coverage")
    solve(page, "Replan with few changes")
    assert page.get_by_label("Fairness or cover").input_value() == "coverage"
    assert "Esi" in page.locator("#changes").inner_text()
    assert "takes on" in page.locator("#changes").inner_text()
    look(page, "replan")
    press(page, "Publish the changes")
    see(page, "Who to tell")

    page.get_by_label("to confirm").fill("delete")
    press(page, "Delete for good")
    see(page, "deleted for good")
    assert server.client.get(links[other]).status_code == 404
    assert all(address.startswith(server.origin) for address in page.requested + me.requested)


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
    look(page, "names")
    page.get_by_label("Names").fill("Ana\nana")
    press(page, "Add people")
    see(page, "would be on the list twice")
    assert page.get_by_label("Names").input_value() == "Ana\nana"
    assert "422" in page.errors.pop()

    page.get_by_label("Names").fill("Ana")
    press(page, "Add people")
    me = visit(page.get_by_label("Ana’s link").input_value(), PHONE)
    me.context.set_offline(True)
    press(me, "Avoid")
    see(me, "An answer was not saved")
    assert not me.locator("[aria-pressed=true]").count()
    me.errors[:] = [error for error in me.errors if "ERR_INTERNET_DISCONNECTED" not in error]


def test_what_is_typed_outlives_a_redraw_a_slow_save_and_a_visit_to_another_page(server, visit):  # noqa: F811
    rota = Organiser(server.client, server.home)
    page, held = visit(f"{server.origin}{rota.path}/people"), []
    names = page.get_by_label("Add more names")
    page.route("**/people", lambda route: held.append(route) if route.request.method == "POST" else route.continue_())
    names.fill("Dev")
    with page.expect_request("**/people"):
        press(page, "Add people")
    names.focus()
    page.keyboard.press("End")
    page.keyboard.type("\nFar")
    held[0].continue_()
    see(page, "Added 1")
    page.keyboard.type("id")
    assert names.input_value() == "Farid"

    page.get_by_role("link", name="Chores").click()
    page.get_by_label("Date order").select_option("mdy")
    page.get_by_role("link", name="Next: people").click()
    see(page, "not saved yet")
    assert names.input_value() == "Farid"
    page.unroute("**/people")
    press(page, "Add people")
    page.locator('[data-person="Farid"]').wait_for()
    page.reload()
    assert names.input_value() == ""
    page.get_by_role("link", name="Chores").click()
    see(page, "not saved yet")
    assert page.get_by_label("Date order").input_value() == "mdy"


def test_a_long_solve_shows_progress_and_can_be_cancelled(server, visit):  # noqa: F811
    rota = crowd(server)
    page = visit(server.origin + rota.path)
    press(page, "Make the rota")
    page.get_by_role("progressbar").wait_for()
    look(page, "solving")
    press(page, "Cancel")
    see(page, "Ready when you are")
    assert not rota.running()


def draft_without_polish(server, path):
    """Give the newest rota a draft. The app's own solve polishes for many seconds, which no page's layout needs."""
    with closing(sqlite3.connect(server.folder / FILE_NAME)) as sql, sql:
        plan = read_plan(sql, sql.execute("SELECT max(id) FROM rotas").fetchone()[0])
        problem = evenrota.Problem.from_dict(server.client.get(f"{path}/download/current/problem.json").json())
        seats = as_seats(evenrota.solve(problem, polish=0).rota)
        drafts.push(sql, plan.id, plan.draft_version, Draft(seats, inputs=plan.inputs))


def test_a_conference_fits_every_page(server, visit, shared):  # noqa: F811
    def look_twice(page, name):
        for size in (PHONE, DESKTOP):
            page.set_viewport_size(size)
            look(page, f"conference-{name}")

    page = visit(server.link)
    page.locator("[name=chores]").set_input_files(shared / "conference" / "fosdem2026.xml")
    see(page, "Check how the chores were read")
    look_twice(page, "chores")
    page.get_by_role("link", name="Next: people").click()
    page.get_by_label("Names").fill("\n".join(f"Volunteer {n}" for n in range(1, 26)))
    press(page, "Add people")
    link = page.get_by_label("Volunteer 1’s link").input_value()
    look_twice(page, "people")
    me = visit(link)
    look_twice(me, "answers")
    me.get_by_role("link", name="Single chores").click()
    me.locator("#find-chore").fill("welcome to fosdem")
    press(me, "Prefer")
    see(me, "Saved.")
    look_twice(me, "single")
    draft_without_polish(server, page.url.removesuffix("/people"))
    page.get_by_role("link", name="Next: the rota").click()
    page.locator("#verdict.partly").wait_for()  # The promise holds, but 25 people leave seats open.
    look_twice(page, "rota")
    press(page, "Publish")
    see(page, "Download the published rota")
    me.goto(link)
    look_twice(me, "list")
    me.get_by_role("link", name="Swap").first.click()
    see(me, "Each of these keeps the rota fair")
    look_twice(me, "swap")
