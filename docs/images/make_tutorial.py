"""Takes the tutorial's pictures. Run `python -m docs.images.make_tutorial` from the project's folder."""

import base64
import re
import tempfile
from pathlib import Path

from tests.browser import launched
from tests.web.looking import paste, press, see, solved
from tests.web.running import serving
from tests.web.test_stories import NAMES, ROLES, YEAR, church_people

HERE = Path(__file__).parent

with tempfile.TemporaryDirectory() as folder, serving(folder, polish=1) as server, launched() as browser:
    page = browser.new_page(viewport={"width": 1100, "height": 900}, locale="en-GB")
    phone = browser.new_page(viewport={"width": 335, "height": 600})
    phone.on("dialog", lambda question: question.accept())

    def keep(name: str, top: int, height: int) -> None:
        clip = {"x": 0, "y": top, "width": 1100, "height": height}
        page.screenshot(path=HERE / f"tutorial-{name}.png", clip=clip, full_page=True)

    page.goto(server.link)
    for label, text in ROLES.items():
        page.get_by_label(label, exact=True).fill(text)
    keep("pattern", 130, 455)
    press(page, "Start this rota")
    press(page, "Next: people")
    page.wait_for_load_state()
    paste(page.get_by_label("Name, new row 1", exact=True), church_people())
    keep("people", 100, 450)
    press(page, "Next: rules")
    page.get_by_label("Add a rule").select_option("min days between turns")
    page.get_by_label("The blank").fill("14")
    keep("rules", 100, 490)
    press(page, "Add the rule")
    see(page, "Added the rule.")
    press(page, "Next: invite")
    phone.goto(re.search(r"http\S+", page.get_by_label("The invitation").input_value())[0])
    screens = [phone.screenshot()]
    phone.get_by_role("button", name=NAMES[0], exact=True).click()
    press(phone.locator(f'[data-topic^="when:{YEAR}-01"]').nth(1), "Can’t")
    see(phone, "Rules out")
    phone.reload()
    screens.append(phone.screenshot())
    press(page, "Next: the rota")
    press(page, "Make the rota")
    solved(page)
    keep("rota", 0, 990)
    press(page, "Publish")
    see(page, "Tell the group")
    phone.reload()
    screens.append(phone.screenshot())

    page.goto("about:blank")
    framed = '<img src="data:image/png;base64,{}" style="margin: 10px; border: 2px solid #444; border-radius: 16px">'
    page.set_content("".join(framed.format(base64.b64encode(screen).decode()) for screen in screens))
    keep("phones", 0, 640)
