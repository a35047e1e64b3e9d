"""An app on the loopback address, and a workbook to give it."""

import subprocess
import sys

import httpx

from support import fish_table, workbook


class App:
    def __init__(self, folder):
        command = [sys.executable, "-m", "broodline", "app", str(folder), "--no-browser"]
        self.folder, self.process = folder, subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        self.address = next(line for line in self.process.stdout if line.startswith("http")).strip()
        self.base = self.address.partition("/?")[0]
        self.client = httpx.Client(base_url=self.base, follow_redirects=True, trust_env=False, timeout=60)
        self.client.get(self.address).raise_for_status()

    def upload(self, name, content, study=""):
        return self.client.post("/upload", data={"study": study}, files={"file": (name, content)})

    def stop(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()


def agency_workbook():
    """Its "Escapement" is an index from the air. The whole count is under "Tower"."""
    fish = fish_table(22)
    ages = fish.filter(like="n_age")
    rows = zip(
        fish["year"], (0.2 * fish["S_obs"]).round(), fish["S_obs"], *ages.T.to_numpy().tolist(), strict=True
    )
    return workbook(
        [["Read me"]], [["Year", "Escapement", "Tower", "Age 3", "Age 4", "Age 5"], *map(list, rows)]
    )
