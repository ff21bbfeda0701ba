"""The user's own habits with dates, times and numbers."""

from PySide6.QtCore import QLocale

from storage.formats.style import Style
from storage.spreadsheets.values.kind import Conventions


def local_style() -> Style:
    locale = QLocale()
    if locale.language() == QLocale.Language.C:
        return Style()
    dates, times = locale.dateFormat(QLocale.FormatType.ShortFormat), locale.timeFormat(QLocale.FormatType.ShortFormat)
    marks = (locale.groupSeparator() or " ")[0] + locale.decimalPoint()[0]
    return Style(dates.lower().startswith("m"), "a" in times.lower(), marks)


def typing_conventions() -> Conventions:
    """For what is typed or pasted into a cell."""
    style = local_style()
    return Conventions("mdy" if style.is_month_first else "dmy", "," if style.marks[1] == "," else ".", is_typed=True)
