import os

os.environ["QT_QPA_PLATFORM"] = "offscreen"
if os.name == "nt":  # where Qt finds no fonts by itself without a screen
    os.environ["QT_QPA_FONTDIR"] = os.environ["WINDIR"] + "\\Fonts"

import pytest
from hypothesis import settings
from PySide6.QtCore import QLocale

QLocale.setDefault(QLocale.c())  # so that dates and times read the same on every computer
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture
def town_map(tmp_path, tmp_path_factory, monkeypatch):
    """The small town's file. Maps are prepared once for all tests, and not in the user's cache."""
    from core.streets import preparation
    from tests.town import small_town

    monkeypatch.setattr(preparation, "cache_root", lambda: tmp_path_factory.getbasetemp() / "cache")
    return small_town(tmp_path / "Aldermoor.osm")
