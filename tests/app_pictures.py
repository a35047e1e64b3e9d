"""Renews docs/app.md's pictures from a simulated stock: python tests/app_pictures.py [FOLDER [WIDTH]]."""

import shutil
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from browsing import App, agency_workbook
from support import ROOT

SHOWN = ("table", "choices", "scenario", "report")  # in the manual; another folder gets every page


def main(folder=None, width=1000):
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as driver:
        app, browser = (
            App(Path(scratch, "cedar")),
            driver.chromium.launch(executable_path=shutil.which("chromium")),
        )
        window = {"width": int(width), "height": 640}
        page = browser.new_page(viewport=window)
        page.set_default_timeout(300_000)

        def picture(name):
            page.wait_for_load_state()
            if folder or name in SHOWN:
                # A tall window, so that the buttons that stay in view are at the page's foot.
                height = page.evaluate("document.body.scrollHeight") if name == "choices" else 640
                page.set_viewport_size({"width": int(width), "height": height})
                page.screenshot(path=Path(folder or ROOT / "docs/figures", f"app-{name}.png"), full_page=True)
                page.set_viewport_size(window)

        try:
            page.goto(app.address)
            picture("data")
            page.set_input_files(
                "[type=file]", {"name": "Simulated creek.xlsx", "mimeType": "", "buffer": agency_workbook()}
            )
            page.get_by_text("Read this table").click()
            picture("table")
            page.get_by_label("Tower", exact=True).select_option(label="Spawners")
            page.get_by_label("Escapement", exact=True).select_option(label="Not used")
            page.get_by_text("Save and go on").click()
            for box, text in zip(page.locator("[name='goal.present']").all(), ("1500", "3000"), strict=True):
                box.fill(text)
            page.get_by_label("Your question").select_option("goal")
            page.get_by_role("link", name="Add a scenario").click()
            page.get_by_label("The fishery").select_option("rate")
            page.get_by_label("Percent of the run").fill("40")
            picture("scenario")
            page.get_by_role("button", name="Save").click()
            page.get_by_label("Remove").wait_for()
            picture("choices")
            page.get_by_text("Save and go on").click()
            picture("start")
            page.get_by_text("Start the run").click()
            page.get_by_text("fits done").wait_for()
            picture("running")
            page.frame_locator("iframe").locator("#summary").wait_for()
            picture("report")
        finally:
            app.stop()


if __name__ == "__main__":
    main(*sys.argv[1:])
