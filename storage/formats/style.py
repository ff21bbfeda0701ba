"""How dates, times and amounts are written for people. The window puts the locale's habits in."""

import datetime as dt
from dataclasses import dataclass

from core.model.clock import WEEKDAYS

_SYMBOLS = {"USD": "$", "GBP": "£", "EUR": "€", "JPY": "¥", "INR": "₹"}


def seconds_shown(start: dt.datetime, end: dt.datetime) -> int:
    """Between two times as they are written, which is without their seconds."""
    return round((end.replace(second=0, microsecond=0) - start.replace(second=0, microsecond=0)).total_seconds())


@dataclass(frozen=True, slots=True)
class Style:
    is_month_first: bool = False
    is_twelve_hour: bool = False
    marks: str = ",."  # between thousands, and before decimals

    def time(self, when: dt.datetime | dt.time) -> str:
        if self.is_twelve_hour:
            return f"{when.hour % 12 or 12}:{when.minute:02}{'am' if when.hour < 12 else 'pm'}"
        return f"{when:%H:%M}"

    def times(self, start: dt.datetime, end: dt.datetime) -> str:
        return f"{self.time(start)}\N{EN DASH}{self.time(end)}"

    def date(self, day: dt.date, month: str = "%b") -> str:
        return f"{day:{month}} {day.day}" if self.is_month_first else f"{day.day} {day:{month}}"

    def day(self, day: dt.date) -> str:
        """'Tue 5 Jan'."""
        return f"{WEEKDAYS[day.weekday()][:3]} {self.date(day)}"

    def long_day(self, day: dt.date) -> str:
        return f"{WEEKDAYS[day.weekday()]} {self.date(day, '%B')}"

    def period(self, first: dt.date, last: dt.date) -> str:
        span = self.day(first) if first == last else f"{self.date(first)} \N{EN DASH} {self.date(last)}"
        return f"{span}{',' if self.is_month_first else ''} {last.year}"

    def number(self, value: float, decimals: int = 0) -> str:
        return f"{value:,.{decimals}f}".translate(str.maketrans(",.", self.marks))

    def money(self, value: float, currency: str, *, signed: bool = False) -> str:
        symbol = _SYMBOLS.get(currency.upper(), currency)
        amount = self.number(abs(value), 0 if abs(value) >= 100 or value == round(value) else 2)
        sign = "\N{MINUS SIGN}" if value <= -0.005 else "+" if signed else ""
        return f"{sign}{symbol}{' ' if symbol.isalpha() else ''}{amount}"
