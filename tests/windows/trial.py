"""Try the built installer under wine, as an office would use it: xvfb-run python -m tests.windows.trial"""

import argparse
import json
import shutil
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

from openpyxl import load_workbook
from pypdf import PdfReader

from resources import FOLDER, VERSION
from resources.windows.build import INSTALLER, WORK, megabytes, require
from resources.windows.runtime import install, metadata
from tests.town import small_town
from tests.windows.wine import LINKER, READER, Wine

SHEETS = {
    "Employees": "Name,Start\nZo\N{LATIN SMALL LETTER E WITH DIAERESIS},Depot\n",
    "Sites": "Site,Address,City\nDepot,10 Mill St,Aldermoor\nShop,1 St Annes Ave,Aldermoor\n",
    "Visits": "Site,Duration,Date\nShop,30,2027-01-04\n",
}
NAME = "B\N{LATIN SMALL LETTER U WITH DIAERESIS}ro Nord"  # a space and an accent, as in many a user's folder


@contextmanager
def step(what):
    began = time.monotonic()
    yield
    print(f"{what}: {time.monotonic() - began:.1f} s", flush=True)


class Trial:
    def __init__(self, installer):
        self.wine, self.installer = Wine(WORK), installer.absolute()
        self.folder, self.office = self.wine.drive / NAME / "Fieldweek", self.wine.drive / NAME / "Office"
        self.runtime, self.project = self.folder / "runtime", self.office / f"{NAME}.fieldweek"
        self.packages = self.runtime / "Lib" / "site-packages"
        self.wine.environment["FIELDWEEK_CACHE"] = self.wine.path(self.folder.parent / "Cache")

    def fieldweek(self, *arguments, **options):
        """By its name alone, so through the PATH."""
        return self.wine.run("cmd", "/c", "fieldweek", *arguments, folder=self.office, **options)

    def install(self):
        """The installer takes its folder without quotes."""
        self.wine.run(self.installer, "/S", *f"/D={self.wine.path(self.folder)}".split())
        self.wine.aid(self.packages)
        self.wine.restart()

    def plan_and_export(self):
        (self.office / "sheets").mkdir(parents=True)
        for title, text in SHEETS.items():
            (self.office / "sheets" / f"{title}.csv").write_text(text, encoding="utf-8")
        small_town(self.office / "Aldermoor.osm")
        assert VERSION in self.fieldweek("--version")
        samples = self.packages / "resources" / "samples"
        with step("The first plan, of 1,000 visits with 2 s of search"):
            said = self.fieldweek(
                "plan", self.wine.path(samples / "technicians"), "--seconds", 2, "--out", "first.json"
            )
        assert ("1,000 visits planned" in said, "Preparing the planner" in said) == (True, False), said
        with step("Import with a map"):
            self.fieldweek("import", self.project.name, "sheets", "--map", "Aldermoor.osm")
        with step("Plan with road times, to every format"):
            outs = (
                word for suffix in ("xlsx", "pdf", "html", "ics", "csv", "json") for word in ("--out", f"plan.{suffix}")
            )
            said = self.fieldweek("plan", self.project.name, *outs)
        assert ("1 visit planned" in said, "stimate" in said) == (True, False), said
        assert "Shop" in "".join(page.extract_text() for page in PdfReader(self.office / "plan.pdf").pages)
        assert any("Shop" in row for sheet in load_workbook(self.office / "plan.xlsx") for row in sheet.values)
        assert all("Shop" in (self.office / f"plan.{end}").read_text("utf-8") for end in ("html", "ics", "csv", "json"))
        self.fieldweek("check", self.project.name, "plan.json")
        with step("Flights, territories and a town"):
            self.fieldweek("plan", self.wine.path(samples / "consultants"), "--seconds", 3, "--out", "trips.xlsx")
            self.fieldweek("territories", self.wine.path(samples / "territories"), "--seconds", 3, "--out", "year.xlsx")
            (self.office / "towns.csv").write_text("Site,City\nFar,Hebden Bridge\n")
            self.fieldweek("read", "towns.csv", "--out", "towns.json")
        assert 53 < json.loads((self.office / "towns.json").read_text())["Sites"][0]["Latitude"] < 54

    def double_click(self):
        """The window opens with the project's name. Meanwhile the installer refuses to replace it."""
        self.wine.share_classes(".fieldweek", "Fieldweek.Project")
        self.wine.run("start", self.wine.path(self.project))
        subprocess.run(["xdotool", "search", "--sync", "--name", "ro Nord.*Fieldweek"], check=True, timeout=120)
        time.sleep(5)
        self.wine.run(self.installer, "/S", codes=(2,))
        assert not [*self.wine.home.rglob("fieldweek.log")]
        self.wine.restart()

    def run_tests(self, options):
        """With the installed Python and packages."""
        extra = self.wine.drive / "test packages"
        install(extra, WORK, metadata()["optional-dependencies"]["test"])
        (self.packages / "tests.pth").write_text(self.wine.path(extra))
        shutil.copytree(FOLDER.parent / "tests", self.packages / "tests", dirs_exist_ok=True)
        shutil.copy(FOLDER.parent / "pyproject.toml", self.packages)
        arguments = (
            "-m",
            "pytest",
            "-q",
            "-n",
            2,
            "--tb=short",
            "--ignore=tests/windows",
            "--ignore=tests/test_launcher.py",
        )
        print(self.wine.run(self.runtime / "python.exe", *arguments, *options, seconds=3600, folder=self.packages))

    def uninstall(self):
        self.wine.run(self.folder / "Uninstall.exe", "/S")
        subprocess.run(["wineserver", "-w"], env=self.wine.environment, check=True, timeout=300)
        assert not (self.runtime.exists() or [*self.wine.home.rglob("Fieldweek.lnk")])
        assert "ieldweek" not in self.wine.run("reg", "query", "HKCU\\Environment")
        self.wine.run("reg", "query", "HKCU\\Software\\Classes\\.fieldweek", codes=(1,))


def main(options):
    require("wine", "micromamba", "xdotool", LINKER, READER)
    WORK.mkdir(parents=True, exist_ok=True)
    trial = Trial(options.installer)
    try:
        trial.wine.start_afresh()
        with step("Install"):
            trial.install()
        print(f"{trial.installer.stat().st_size / 1e6:.0f} MB to download, {megabytes(trial.folder):.0f} MB installed")
        assert [*trial.wine.home.rglob("Start Menu/Programs/Fieldweek.lnk")]
        trial.plan_and_export()
        with step("Open the window by a double click"):
            trial.double_click()
        if options.tests is not None:
            trial.run_tests(options.tests)
        projects = trial.project, Path(shutil.copy(trial.project, trial.folder))
        stored = trial.project.read_bytes()
        (leftover := trial.packages / "of_an_older_version.py").touch()
        with step("Install over it"):
            trial.install()
        assert not leftover.exists()
        with step("Uninstall"):
            trial.uninstall()
        assert [project.read_bytes() for project in projects] == [stored, stored]
        print("The installer has passed its trial.")
    finally:
        trial.wine.restart()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--installer", type=Path, default=INSTALLER)
    parser.add_argument("--tests", nargs=argparse.REMAINDER, help="also run the tests, with any options for pytest")
    main(parser.parse_args())
