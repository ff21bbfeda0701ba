"""How long a search may take, as chosen in the Plan menu."""

from PySide6.QtCore import QSettings

from core.engine.running.budget import SearchLimit


def chosen_limit() -> SearchLimit:
    return SearchLimit(float(str(QSettings().value("seconds", 0))) or None)


def choose_time(seconds: int) -> None:
    QSettings().setValue("seconds", seconds)
