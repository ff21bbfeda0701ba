"""What an installed Fieldweek needs. tests/windows tries the installer itself."""

import os
import re
import sys

import pytest

from core import cache
from gui.manual import CONTENTS, anchor_of
from gui.shell.pages import PAGES
from resources import MANUAL
from resources.windows.user_path import changed
from storage.notices import all_notices


def test_the_path_gains_the_folder_once_and_loses_nothing_else():
    others, folder = ";".join(f"%HOME%\\tool {n}" for n in range(300)), "C:\\Fieldweek\\Scripts"
    added = changed(changed(others + ";", folder, is_wanted=True), folder, is_wanted=True)
    assert (added, changed(added.upper() + "\\", folder, is_wanted=False)) == (f"{others};{folder}", others.upper())


def test_a_cache_that_cannot_be_written_gives_way_to_the_same_spare_at_every_launch(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("FIELDWEEK_CACHE", str(tmp_path / "file" / "cache"))
    monkeypatch.setattr(cache.tempfile, "tempdir", str(tmp_path))
    first = cache.cache_root()
    cache._first_writable.cache_clear()
    assert (cache.cache_root(), first.parent, first.is_dir()) == (first, tmp_path, True)


@pytest.mark.skipif(sys.platform == "win32", reason="The temporary folder is the user's own.")
def test_no_code_is_loaded_from_a_spare_that_others_can_write(tmp_path, monkeypatch):
    (shared := tmp_path / f"fieldweek-{cache.getpass.getuser()}").mkdir()
    shared.chmod(0o777)
    monkeypatch.setenv("FIELDWEEK_CACHE", os.devnull + "/cache")
    monkeypatch.setattr(cache.tempfile, "tempdir", str(tmp_path))
    assert (cache.cache_root() != shared, cache.cache_root().parent) == (True, tmp_path)


def test_the_notices_have_each_packages_own_words():
    text = all_notices()
    for words in ("GeoNames", "GNU LESSER GENERAL PUBLIC LICENSE", "NumPy Developers", "llvmlite", "PySide6"):
        assert words in text
    assert not re.search(r"^(pytest|ruff) \d", text, re.MULTILINE)


def test_every_link_into_the_manual_leads_to_a_page_and_a_heading():
    links = [page.manual for page in PAGES] + [f"{name}.md" for name in CONTENTS.split()]
    for page in MANUAL.glob("*.md"):
        found = re.findall(r"]\(([^):]+)\)", page.read_text(encoding="utf-8"))
        links += [page.name + link if link.startswith("#") else link for link in found]
    for link in links:
        file, _, anchor = link.partition("#")
        assert (MANUAL / file).exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.+)", (MANUAL / file).read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in map(anchor_of, headings), link
