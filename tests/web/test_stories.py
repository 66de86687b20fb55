"""Three organisers, in Chromium, with no terminal once the server has started."""

import io
import re
from collections import Counter
from datetime import date

import pytest
from pypdf import PdfReader

from tests.browser import PHONE, browser, visit  # noqa: F401
from tests.conftest import ROOT
from tests.web.looking import Counted, look, on_paper, paste, press, see, solved
from tests.web.mailbox import receiving, until
from tests.web.running import serving

# A year that is still to come, and has 13 Sundays in each of its first two quarters.
YEAR = next(year for year in range(date.today().year + 1, 2200) if date(year, 1, 1).weekday() in (1, 2, 3, 4))
NAMES = "Ada Bert Cara Dan Esi Femi Grace Hal Iris Jon Kofi Lena Mo Nia Omar Pia Quin Rosa Sam Tess".split()  # noqa: SIM905

ROLES = {
    "Name of the rota": "Sunday rota", "First day": f"{YEAR}-01-01", "Last day": f"{YEAR}-03-31",
    "Role, row 1": "Welcome", "Every, row 1": "Sunday", "From, row 1": "10:00", "To, row 1": "11:30",
    "People, row 1": "2", "Role, row 2": "Sound", "Skill needed, row 2": "sound", "Role, row 3": "Reading",
    "Role, row 4": "Coffee",
}  # fmt: skip


def church_people():
    """As a spreadsheet copies them."""
    away = {"Cara": "1-21 Feb", "Hal": "March"}
    rows = [
        (name, away.get(name, ""), "sound" * (k % 4 == 3), f"{name.lower()}@example.org")
        for k, name in enumerate(NAMES)
    ]
    return "\r\n".join(map("\t".join, [("Name", "Away", "Skills", "Email address"), *rows]))


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("data")) as running:
        yield running


def download(server, page, name):
    return server.client.get(re.search(r"/rota/\w+", page.url)[0] + f"/download/published/{name}")


def test_a_church_quarter_from_nothing_and_then_the_next(server, visit):  # noqa: F811
    page = visit(server.link)
    organiser = Counted(page)
    for label, text in ROLES.items():
        organiser.fill(label, text)
    look(page, "home")
    organiser.press("Start this rota")
    see(page, "Check the dates and roles")
    look(page, "pattern")
    organiser.press("Next: people")
    see(page, "Who takes part?")
    organiser.paste("Name, new row 1", church_people())
    look(page, "people")
    organiser.press("Next: rules")
    organiser.choose("Add a rule", "min days between turns")
    organiser.fill("The blank", "14")
    look(page, "rule")
    organiser.press("Add the rule")
    see(page.locator("#stated"), "Turns start at least 14 days apart")
    organiser.press("Make the rota now")
    solved(page)
    look(page, "rota")
    organiser.press("Publish")
    see(page, "Tell the group")
    assert organiser.actions == 21  # The aim is at most 25.
    look(page, "share")
    first = download(server, page, "rota.json").json()
    assert first["verdict"]["promise"] and first["verdict"]["covered"] == first["verdict"]["seats"] == 65

    everyone = visit(page.get_by_label("The read-only link").input_value(), PHONE)
    everyone.get_by_label("Mark a name").select_option("Ada")
    assert everyone.locator("#grid .marked").count() == sum(seat["person"] == "Ada" for seat in first["assignments"])
    look(everyone, "view")
    assert len(PdfReader(io.BytesIO(everyone.pdf(format="A4"))).pages) <= 2
    press(page, "Invite")
    ada = visit(page.get_by_label("Ada’s link").input_value() + "/answers", PHONE)
    press(ada.locator('[data-topic="title:coffee"]'), "Can’t")
    see(ada, "Saved.")

    organiser.actions = 0
    organiser.press("Next period")
    see(page, "Start the next period")
    look(page, "next")
    organiser.press("Start the next period")
    see(page, "Ready when you are")
    look(page, "ready")
    organiser.press("Make the rota")
    solved(page)
    organiser.press("Publish")
    see(page, "Tell the group")
    assert organiser.actions == 4  # The aim is at most 5.
    second, problem = download(server, page, "rota.json").json(), download(server, page, "problem.json").json()
    assert second["verdict"]["promise"] and second["verdict"]["covered"] == 65
    assert problem["chores"][0]["start"].startswith(f"{YEAR}-04") and len(problem["people"][0]["never"]) == 13
    turns = Counter(seat["person"] for result in (first, second) for seat in result["assignments"])
    assert max(turns.values()) - min(turns.values()) <= 1
    press(ada, "Your turns")
    ada.locator(".mine").first.wait_for()
    assert ada.locator(".mine [data-chore]").count() == turns["Ada"]
    look(ada, "two-periods")
    assert (
        server.client.get(ada.get_by_label("Your calendar’s address").input_value()).text.count("BEGIN:VEVENT")
        == turns["Ada"]
    )


def test_a_ward_from_its_own_workbook_by_keyboard_and_by_e_mail(server, visit):  # noqa: F811
    page = visit(server.link)
    page.locator("[name=chores]").set_input_files(ROOT / "examples" / "ward" / "ward.xlsx")
    see(page, "Check how your sheet was read")
    assert "✓ People needed" in page.get_by_label("Column 5 holds").inner_text()
    look(page, "ward-sheet")
    press(page, "Next: people")
    page.get_by_label("E-mail, Amara").fill("amara@example.org")
    look(page, "ward-people")
    press(page, "Next: rules")
    see(page.locator("#filed"), "at most 3 nights in a row")
    page.get_by_label("Days have little waiting").focus()
    page.keyboard.press("Space")
    see(page, "The rule is off.")
    assert page.locator(":focus").get_attribute("id") == "usual-tidy"
    look(page, "ward-rules")
    press(page, "Make the rota now")
    solved(page)
    assert page.locator("#verdict:not(.bad)").count() and page.locator(".grid.by-day").count()
    look(page, "ward-rota")

    page.get_by_role("link", name="Show the timeline").focus()
    for key in ("Tab", "ArrowDown", "ArrowRight"):
        page.keyboard.press(key)
    chore, holder = (page.locator(".seat:focus").get_attribute(f"data-{part}") for part in ("chore", "person"))
    assert holder == "Beth"
    page.keyboard.press("Enter")
    page.locator("dialog[open] #unable:not([open]) summary, dialog[open] #unable[open] button").first.focus()
    if not page.locator("#unable[open]").count():
        for key in ("Enter", "Tab"):
            page.keyboard.press(key)
    look(page, "ward-seat")
    other = page.locator(":focus").get_attribute("value")
    page.keyboard.press("Enter")
    see(page, f"goes to {other}")
    assert [page.locator(".seat:focus").get_attribute(f"data-{part}") for part in ("chore", "person")] == [chore, other]
    assert page.locator("#verdict.bad").count() and page.get_by_role("button", name="Publish").is_disabled()
    press(page, "Undo")
    page.locator("#verdict:not(.bad)").wait_for()

    rota = page.url
    with receiving() as box:
        press(page, "Settings")
        page.get_by_label("Your address").fill("rota@example.org")
        page.get_by_label("Mail server").fill("127.0.0.1")
        page.get_by_label("Security").select_option("none")
        page.get_by_label("Port").fill(str(box.port))
        page.get_by_label("Remind people").fill("0")
        press(page, "Send a test, and save")
        see(page, "E-mail is on")
        look(page, "settings")
        page.goto(rota)
        press(page, "Publish")
        see(page, "1 sent")
        ((subject, text),) = until(lambda: box.to("Amara"))
    result = download(server, page, "rota.json").json()
    assert result["verdict"]["promise"] and result["verdict"]["complete"]
    assert subject == "ward: your shifts"
    assert text.count("\n- ") == sum(seat["person"] == "Amara" for seat in result["assignments"])

    press(page, "Next period")
    press(page, "Start the next period")
    see(page, "its weekly pattern was carried on")
    look(page, "ward-next")
    after = server.client.get(re.search(r"/rota/\w+", page.url)[0] + "/download/current/problem.json").json()
    before = server.client.get(f"{rota}/download/published/problem.json").json()
    assert [len(after[part]) for part in ("chores", "people", "rules")] == [84, 18, len(before["rules"])]


def test_a_festival_at_which_twenty_answer_on_phones_through_the_groups_link(server, visit):  # noqa: F811
    days, posts = ("Friday", "Saturday", "Sunday"), ("Gate", "Bar", "Litter")
    shifts = [
        f"{post}\t{day}\t{hours}\t2" for day in days for post in posts for hours in ("12:00\t16:00", "16:00\t20:00")
    ]
    page = visit(server.link)
    page.get_by_label("Paste cells").fill("\n".join(["Post\tDay\tStart\tEnd\tHelpers needed", *shifts]))
    press(page, "Read these cells")
    page.get_by_label("Column 1 holds").select_option("title")
    page.get_by_label("Name of the rota").fill("Summer festival")
    press(page, "Save and read again")
    see(page, "Saved, and read again.")
    look(page, "festival-sheet")
    press(page, "Next: people")
    see(page, "Who takes part?")
    page.wait_for_load_state()
    paste(page.get_by_label("Name, new row 1", exact=True), "\n".join(NAMES))
    press(page, "Next: rules")
    press(page, "Next: invite")
    see(page, "These links work only on this computer")
    group = re.search(r"http\S+", page.get_by_label("The invitation").input_value())[0]

    phone, links = visit(group, PHONE, has_touch=True), {}
    phone.on("dialog", lambda question: question.accept())
    for k, name in enumerate(NAMES):
        phone.evaluate("localStorage.clear()")  # As if it were the next person's phone.
        phone.goto(group)
        if name == "Kofi":
            look(phone, "group")
        phone.get_by_role("button", name=name, exact=True).tap()
        phone.wait_for_url("**/me/*")
        phone.locator(f'[data-topic="when:{days[k % 3]}"] [value=never]').tap()
        see(phone, "Saved.")
        links[name] = phone.url
    look(phone, "answers")
    assert on_paper(phone).count("Can’t") == 2 and "Prefer" not in on_paper(phone)  # The hint, and the one mark.
    phone.goto(group)
    assert not phone.locator(".picks button").count()
    press(phone, "Go on as Tess")
    see(phone, "Hello, Tess")

    page.reload()
    see(page, "20 of 20 have answered")
    page.locator('[data-person="Bert"] summary').click()
    look(page, "invite")
    assert "only on this computer" in on_paper(page) and "/me/" not in on_paper(page)
    press(page, "Next: the rota")
    press(page, "Make the rota")
    solved(page)
    page.locator(".seat").first.click()
    see(page, "Who could take it, best first")
    page.locator("#unable summary").click()
    see(page, "Has said they can’t")
    look(page, "seat")
    assert "Who could take it" not in on_paper(page)
    page.keyboard.press("Escape")
    press(page, "Publish")
    see(page, "Tell the group")
    seats = download(server, page, "rota.json").json()["assignments"]
    assert len(seats) == 36

    phone.goto(links["Ada"])
    assert "Friday" not in phone.locator(".mine").inner_text()
    press(phone, "Swap or give up")
    see(phone, "Or give it up")
    look(phone, "swap")
    chore = phone.locator("[name=chore]").first.input_value()
    press(phone, "Give it up")
    see(phone, "You gave up")
    press(page, "Rota")
    see(page.locator("#lately"), "Ada gave up")
    look(page, "given-up")
    taker = next(name for name in NAMES[1:] if "Take it" in server.client.get(links[name]).text)
    phone.goto(links[taker])
    look(phone, "list")
    press(phone, "Take it")
    phone.locator(f'.mine [data-chore="{chore}"]').wait_for()
    page.reload()
    see(page.locator("#lately"), f"{taker} took")
