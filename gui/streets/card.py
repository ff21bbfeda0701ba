"""The street map's card among the settings."""

from collections import Counter
from pathlib import Path

from PySide6.QtWidgets import QFrame, QVBoxLayout

from core.model.planning.problem import Problem
from core.model.wanted.site import Precision
from core.planners.preparing import map_remark
from core.streets.drawing import CREDIT
from gui.streets.keeper import StreetKeeper
from gui.widgets.basics import STRETCH, button, label, row

_WITHOUT = (
    "With a street map, addresses are found to the door and travel times follow the roads. Download your region "
    "once, free of charge, as an .osm.pbf file from download.geofabrik.de or extract.bbbike.org, and add it here. "
    "Choose the smallest region that holds all your sites. Fieldweek itself never uses the network."
)
_WORDS = {
    Precision.ADDRESS: "at their address",
    Precision.INTERPOLATED: "between their neighbours",
    Precision.STREET: "on their street",
    Precision.POSTCODE: "by postcode",
    Precision.TOWN: "by town",
    Precision.GUESS: "guessed",
    Precision.GIVEN: "by their own coordinates",
}


class MapCard(QFrame):
    def __init__(self, keeper: StreetKeeper) -> None:
        super().__init__()
        self.setProperty("card", True)
        self.about = label("", "muted", wraps=True)
        self.add, self.remove = button("", keeper.choose, "map-plus"), button("Remove", keeper.remove)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(16, 12, 16, 14)
        layout.addWidget(label("Street map", scale=1.15, is_bold=True))
        layout.addWidget(self.about)
        layout.addLayout(row(self.add, self.remove, STRETCH))

    def show_map_of(self, problem: Problem) -> None:
        street_map = problem.street_map
        self.add.setText("Use another map…" if street_map else "Add a map…")
        self.remove.setVisible(street_map is not None)
        counts = Counter(site.located_by for site in problem.sites if site.point)
        found = ", ".join(f"{counts[how]:,} {words}" for how, words in _WORDS.items() if counts[how]) or "none yet"
        self.about.setText(
            f"{Path(street_map.path).name}, {CREDIT}. Sites placed: {found}. {map_remark(problem)}"
            if street_map
            else _WITHOUT
        )
