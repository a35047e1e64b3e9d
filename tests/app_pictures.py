"""Renews docs/app.md's pictures from a simulated stock: python tests/app_pictures.py [FOLDER [WIDTH]]."""

import shutil
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from browsing import App, agency_workbook
from support import ROOT

SHOWN = ("table", "choices", "report")  # in the manual; another folder gets every page


def main(folder=None, width=1000):
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as driver:
        app, browser = (
            App(Path(scratch, "cedar")),
            driver.chromium.launch(executable_path=shutil.which("chromium")),
        )
        page = browser.new_page(viewport={"width": int(width), "height": 640})
        page.set_default_timeout(300_000)

        def picture(name):
            page.wait_for_load_state()
            if folder or name in SHOWN:
                page.screenshot(path=Path(folder or ROOT / "docs/figures", f"app-{name}.png"), full_page=True)

        try:
            page.goto(app.address)
            picture("data")
            page.set_input_files(
                "[type=file]", {"name": "Simulated creek.xlsx", "mimeType": "", "buffer": agency_workbook()}
            )
            page.get_by_text("Read this table").click()
            picture("table")
            page.get_by_label("Tower").select_option(label="Spawners")
            page.get_by_label("Escapement").select_option(label="Not used")
            page.get_by_text("Save and go on").click()
            for box, text in zip(page.locator("[name='goal.present']").all(), ("1500", "3000"), strict=True):
                box.fill(text)
            page.locator("[name=rule]").select_option("rate")
            page.locator("[name=size]").fill("40")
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
