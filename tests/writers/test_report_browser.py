"""The report in Chromium: offline, on a phone, without scripts, on paper and with hostile names."""

import re
from pathlib import Path

import pytest

from evenrota import Problem, Result, Rota, read, solve
from evenrota.writers.report import render
from tests.browser import DESKTOP, PHONE, browser, find_chromium, scrolls_sideways, visit  # noqa: F401
from tests.outcome.rotas import chore, church, judged, large_ward

# ruff: noqa: F811 (fixtures are asked for by the names they were imported under)

CAFE = Path(__file__).parents[2] / "examples" / "cafe"
HOSTILE = [
    "</script><img src=x onerror=alert(1)>",
    '"><svg onload=alert(1)>',
    "</style></title>{{ 7 * 7 }}",
    "Müller;Küche",
    "100% #1 &amp; ?",
    "W" * 200,
    "שרה",
    "a b",
    "a%20b",
]


@pytest.fixture
def saved(tmp_path):
    def save(result, **options):
        (tmp_path / "rota.html").write_bytes(render(result, **options))
        return (tmp_path / "rota.html").as_uri()

    return save


@pytest.fixture(scope="module")
def cafe():
    return solve(read(CAFE / "chores.csv", preferences=CAFE / "preferences.csv"), polish=0)


def hostile():
    chores = [{"id": name, "start": 0, "end": 5, "need": 2, "tags": {name: name}} for name in HOSTILE]
    problem = Problem.from_dict({"title": "".join(HOSTILE), "chores": chores, "people": [{"id": n} for n in HOSTILE]})
    return Result(problem, Rota(zip(HOSTILE, HOSTILE, strict=True)), kept=Rota([(HOSTILE[0], HOSTILE[5])]))


def lists_shown(page):
    return page.locator(".person:visible").evaluate_all("lists => lists.map(list => list.dataset.person)")


@pytest.mark.parametrize(("size", "organiser"), [(DESKTOP, False), (PHONE, True)])
def test_hostile_text_stays_text_and_nothing_leaves_the_page(visit, saved, size, organiser):
    url = saved(hostile(), organiser=organiser)
    page = visit(url, size)
    assert page.locator("#find a").all_text_contents() == lists_shown(page) == HOSTILE
    assert page.locator("img, [onload], [onerror], [style]").count() == 0
    assert page.locator("script").count() == 1
    assert not scrolls_sideways(page)
    assert page.requested == [url]
    for name, link in zip(HOSTILE, page.locator("#find a").evaluate_all("a => a.map(a => a.href)"), strict=True):
        page.goto(link)
        assert lists_shown(page) == [name]


def test_the_policy_stops_any_script_but_the_page_s_own(visit, saved, cafe, tmp_path):
    url = saved(cafe)
    with (tmp_path / "rota.html").open("a") as file:
        file.write("<script>document.title = 'ran'</script>")
    page = visit(url)
    assert page.title() != "ran"
    assert "Content Security Policy" in page.errors.pop()


def test_a_name_leads_to_that_list_alone_without_javascript(visit, saved, cafe):
    url = saved(cafe)
    page = visit(url, PHONE, java_script_enabled=False)
    page.locator("#find a", has_text="Chloé").click()
    assert lists_shown(page) == ["Chloé"]
    assert page.locator(".person li:visible").count() == len(cafe.rota.chores_of("Chloé"))
    assert not page.locator("#grid").is_visible()
    page.get_by_text("The whole rota").click()
    assert len(lists_shown(page)) == 5
    assert lists_shown(visit(url + "#for-Chloé")) == ["Chloé"]


def test_typing_finds_a_name_whatever_its_case_and_accents(visit, saved):
    page = visit(saved(hostile()))
    page.fill("#find input", "zz")
    assert page.inner_text("#find [role=status]") == "Nobody here has that name."
    page.fill("#find input", "MULL")
    assert page.locator("#find a:visible").all_text_contents() == ["Müller;Küche"]
    page.press("#find input", "Enter")
    page.wait_for_url("**#for-*")
    assert lists_shown(page) == ["Müller;Küche"]


def test_a_block_starts_on_the_line_of_its_hour(visit, saved):
    talks = judged([chore(str(k), f"Talk {k}", 0, 8 + k // 5, 1) for k in range(45)], ["Ana"], {"25": "Ana"})
    for size in (DESKTOP, PHONE):
        page = visit(saved(talks), size)
        block = page.locator('.chore[data-chore="25"] rect').first.bounding_box()
        line = page.locator(".axis line").nth(13 - 8).bounding_box()
        assert block["x"] == pytest.approx(line["x"], abs=1.5)


@pytest.mark.parametrize("make", [lambda: church(30, short=["Sound1"]), large_ward], ids=["a quarter", "a ward"])
def test_the_grid_comes_first_fits_a_phone_and_prints_on_two_pages(visit, saved, make):
    page = visit(saved(result := make()), PHONE)
    assert page.locator("main section").first.get_attribute("id") == "grid"
    assert page.locator("#grid [data-chore]").count() == result.verdict.seats
    assert not scrolls_sideways(page)
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4", prefer_css_page_size=True))) in (1, 2)


def test_hostile_text_stays_text_in_the_grid(visit, saved):
    chores = [chore(f"{k}-{day}", name, day, 9, 1) for day in range(3) for k, name in enumerate(HOSTILE)]
    page = visit(saved(judged(chores, HOSTILE, [(seat["id"], seat["title"]) for seat in chores])), PHONE)
    assert page.locator("#grid tbody tr").first.locator("a").all_text_contents() == HOSTILE
    assert page.locator("img, [onload], [onerror], [style]").count() == 0 and not scrolls_sideways(page)


@pytest.mark.parametrize("people", [25, 40])
def test_fosdem_fits_a_phone_and_a_sheet_of_paper(visit, saved, shared, people):
    page = visit(saved(solve(read(shared / "conference" / "fosdem2026.csv", people=people), polish=0)), PHONE)
    assert page.locator(".chore").count() == 883
    assert not scrolls_sideways(page)
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 703, "height": 1000})  # A4 less its margins.
    assert not scrolls_sideways(page)
    assert page.locator(".scroll").evaluate_all("all => all.every(box => box.scrollWidth <= box.clientWidth)")


@pytest.mark.parametrize(("required", "outcome"), [("", pytest.skip.Exception), ("1", pytest.fail.Exception)])
def test_a_missing_browser_skips_unless_one_is_required(monkeypatch, tmp_path, required, outcome):
    monkeypatch.setenv("EVENROTA_CHROMIUM", str(tmp_path / "absent"))
    monkeypatch.setenv("EVENROTA_REQUIRE_BROWSER", required)
    with pytest.raises((pytest.skip.Exception, pytest.fail.Exception), match="no browser") as raised:
        find_chromium()
    assert raised.type is outcome
