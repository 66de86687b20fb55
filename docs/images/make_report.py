"""Make report.png from the church example. From the project's root: python -m docs.images.make_report"""

from pathlib import Path

import evenrota
from evenrota.writers.report import render
from tests.browser import launched

HERE = Path(__file__).parent
CHURCH = HERE.parents[1] / "examples" / "church" / "church.xlsx"
WIDTH = 1150


def main() -> None:
    problem = evenrota.read(CHURCH).replace(title="Sunday rota")
    with launched() as browser:
        page = browser.new_page(viewport={"width": WIDTH, "height": 800}, device_scale_factor=1.25)
        page.set_content(render(evenrota.solve(problem)).decode())
        bottom = page.evaluate("document.querySelector('#detail').offsetTop") - 8
        page.screenshot(
            path=HERE / "report.png", full_page=True, clip={"x": 0, "y": 0, "width": WIDTH, "height": bottom}
        )


if __name__ == "__main__":
    main()
