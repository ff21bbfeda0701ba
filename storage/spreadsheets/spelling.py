"""One spelling for names that differ only in case or spaces."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from core.model.planning.problem import Problem
from core.model.wanted.skill import Skill
from core.model.words import folded
from core.travel.gazetteer import plain_name
from storage.spreadsheets.rows import Row
from storage.spreadsheets.sheet import Sheet
from storage.spreadsheets.values.lists import SKILLS, best_levels
from storage.spreadsheets.values.words import WITHOUT_UMLAUTS

KEY_FIELDS = {"employees": "name", "sites": "name", "visits": "id", "hubs": "code", "visit_types": "name"}
_TITLE = re.compile(r"\b(mr|mrs|ms|miss|mx|dr|prof|herr|frau|mme)\b\.?", re.I)


def _letters(name: str) -> str:
    return plain_name(name).replace(" ", "")


class Spelling:
    """The project's spelling wins, and then that of the row which defines the name."""

    def __init__(self, base: Problem) -> None:
        self._known: dict[str, dict[str, str]] = {name: {} for name in (*KEY_FIELDS, "skills")}
        self._by_code: dict[str, Mapping[str, str]] = {}
        for collection in KEY_FIELDS:
            self.learn(collection, (record.key for record in getattr(base, collection)))
        held = (skill for employee in base.employees for skill in employee.skills)
        needed = (skill for each in (base.visits, base.visit_types) for one in each for skill in one.needs)
        self.learn("skills", (skill.name for skill in (*held, *needed)))

    def learn(self, collection: str, names: Iterable[str | None]) -> None:
        counts = Counter(filter(None, names))
        for name in sorted(counts, key=lambda name: (-counts[name], name.isupper(), name)):
            self._known[collection].setdefault(folded(name), name)

    def learn_codes(self, collection: str, names_by_code: Mapping[str, str]) -> None:
        self._by_code[collection] = names_by_code

    def knows(self, collection: str, name: str) -> bool:
        return self._meant(collection, name) is not None

    def knows_any(self, collection: str) -> bool:
        return bool(self._known[collection])

    def of(self, collection: str, name: str) -> str:
        return self._meant(collection, name) or name

    def of_traveller(self, name: str) -> str:
        """Tickets write Kevin O'Neal as ONEAL/KEVIN J MR. A name that could be two employees stays as it is."""
        if self.knows("employees", name):
            return self.of("employees", name)
        last, _, given = _TITLE.sub("", name).replace(",", "/").partition("/")
        forms = {_letters(f"{given} {last}"), _letters(" ".join((*given.split()[:1], last)))}
        found = [
            employee
            for form, employee in self._known["employees"].items()
            if forms & {_letters(form), _letters(form.translate(WITHOUT_UMLAUTS))}
        ]
        return found[0] if len(found) == 1 else name

    def with_surname_of(self, name: str) -> str:
        """A ticket has the passport's name, such as BECKER/THOMAS for Tom Becker. Empty if it could be several."""
        last, _, given = _TITLE.sub("", name).replace(",", "/").partition("/")
        found = [
            employee
            for form, employee in self._known["employees"].items()
            if _letters(form.rpartition(" ")[2]) == _letters(last) and _letters(form)[:1] == _letters(given)[:1]
        ]
        return found[0] if len(found) == 1 else ""

    def _meant(self, collection: str, name: str) -> str | None:
        """By its name, else by its id, else as "Reed, Ada"."""
        known, form = self._known[collection], folded(name)
        if form in known:
            return known[form]
        if coded := self._by_code.get(collection, {}).get(form):
            return known.get(folded(coded), coded)
        last, comma, first = form.partition(", ")
        return known.get(f"{first} {last}") if comma and collection in ("employees", "sites") else None

    def correct(self, sheet: Sheet, rows: list[Row]) -> None:
        for column in sheet.columns:
            is_key = KEY_FIELDS.get(sheet.collection) == column.field
            if not (collection := sheet.collection if is_key else column.kind.refers_to):
                continue
            corrected: dict[Any, Any] = {}
            for row in rows:
                if value := row.values.get(column.field):
                    if value not in corrected:
                        fixed = self._value(collection, value)
                        corrected[value] = best_levels(fixed) if column.kind is SKILLS else fixed
                    row.values[column.field] = corrected[value]

    def _value(self, collection: str, value: Any) -> Any:
        if isinstance(value, str):
            return self.of(collection, value)
        if isinstance(value[0], Skill):
            return tuple(sorted(replace(skill, name=self.of(collection, skill.name)) for skill in value))
        return self.names(collection, value)

    def names(self, collection: str, value: tuple[str, ...]) -> tuple[str, ...]:
        """A name may hold a semicolon, and a list may be written with commas."""
        if any(self.knows(collection, whole := joint.join(value)) for joint in ("; ", ";")):
            return (self.of(collection, whole),)
        names = (
            part.strip() for name in value for part in ([name] if self.knows(collection, name) else name.split(","))
        )
        return tuple(dict.fromkeys(self.of(collection, name) for name in names if name))
