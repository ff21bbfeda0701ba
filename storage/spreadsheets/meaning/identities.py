"""Tell records apart: by their ids, and sites of one name by their addresses."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from core.model.planning.problem import Problem
from core.model.wanted.site import Precision, Site
from core.model.words import folded
from core.travel.estimate import great_circle_km
from core.travel.gazetteer import plain_name
from storage.errors import Question
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.meaning.places import PLACE_FIELDS
from storage.spreadsheets.rows import Row

_SAME_PLACE_KM = 0.2
_SHORT_FORMS = {
    "street": "saint",
    "road": "rd",
    "avenue": "ave",
    "drive": "dr",
    "lane": "ln",
    "boulevard": "blvd",
    "court": "ct",
    "north": "n",
    "south": "s",
    "east": "e",
    "west": "w",
}
_MOVED = Question(
    "new-address",
    "A site that the project knows has another address here. Has it moved?",
    (("moved", "It has moved, with all its visits"), ("another-site", "It is another site of that name")),
)

Values = Mapping[str, Any]


@dataclass
class Mention:
    """A row that describes a site, and the visit or employee whose row that is."""

    site: Row
    holder: Row | None = None
    field: str = ""


@dataclass
class _Branch:
    values: dict[str, Any]
    mentions: list[Mention] = field(default_factory=list)
    name: str = ""


@lru_cache(100_000)
def _form(text: str) -> str:
    return "".join(_SHORT_FORMS.get(word, word) for word in plain_name(text).split())


def _are_apart(a: Values, b: Values) -> bool:
    for part in ("address", "city", "postcode"):
        if a.get(part) and b.get(part) and a[part] != b[part]:
            forms = _form(a[part]).lstrip("0"), _form(b[part]).lstrip("0")
            if not (forms[0].startswith(forms[1]) or forms[1].startswith(forms[0])) or (
                part == "address" and re.findall(r"\d+", a[part])[:1] != re.findall(r"\d+", b[part])[:1]
            ):
                return True
    points = [(values.get("latitude"), values.get("longitude")) for values in (a, b)]
    is_one_door = a.get("address") and b.get("address")
    if is_one_door or points[0] == points[1] or None in (*points[0], *points[1]):
        return False
    return great_circle_km(*points) > _SAME_PLACE_KM  # type: ignore[arg-type]


def _differ(a: Values, b: Values) -> bool:
    return bool(a.get("code") and b.get("code") and folded(a["code"]) != folded(b["code"])) or _are_apart(a, b)


def _values_of(site: Site) -> Values:
    fields = PLACE_FIELDS if site.located_by is Precision.GIVEN else PLACE_FIELDS[:-2]
    return {part: getattr(site, part) for part in (*fields, "code")}


def _stem(name: str) -> str:
    return folded(re.sub(r" \([^()]*\)$", "", name))


def identify_sites(mentions: list[Mention], base: Problem, restated: Set[str], findings: Findings) -> dict[str, str]:
    """Give each row its site's name in the project. Returns the project's sites that get a new name.

    `restated` are the ids of the visits that the import speaks of.
    """
    by_code, by_stem = defaultdict(list), defaultdict(list)
    for each in base.sites:
        by_code[folded(each.code)].append(each)
        for stem in {folded(each.name), _stem(each.name)}:
            by_stem[stem].append(each)
    visited = {visit.site for visit in base.visits if folded(visit.id) not in restated}
    groups, renamed = _branches(mentions, base), dict[str, str]()
    for stem, branches in groups.items():
        for branch in branches:
            name, code = branch.values["name"], folded(branch.values.get("code") or "")
            known = by_code.get(code, []) if code else []
            candidates = known or by_stem.get(stem, [])
            site = _known_as(branch, branches, candidates, visited, findings, is_by_code=bool(known))
            if site and site.name not in (other.name for other in branches):
                branch.name = site.name
                if (
                    stem not in (folded(site.name), _stem(site.name), code)
                    and stem not in by_stem
                    and len(branches) == 1
                ):
                    branch.name = renamed[site.name] = name
        has_namesakes = any(folded(site.name) == stem or (len(by_stem[stem]) > 1) for site in by_stem.get(stem, ()))
        _name_the_rest(
            branches, {folded(site.name) for site in by_stem.get(stem, ())} if has_namesakes else set(), findings
        )
        for branch in branches:
            _speak_with_one_voice(branch, findings)
    return renamed


def _branches(mentions: list[Mention], base: Problem) -> dict[str, list[_Branch]]:
    """The different sites of each name."""
    mentions = [mention for mention in mentions if mention.site.values.get("name")]
    listed = [mention.site.values for mention in mentions if not mention.holder]
    names = {folded(values["name"]) for values in listed} | set(map(folded, base.site))
    name_of = {folded(site.code): site.name for site in base.sites if site.code}
    name_of |= {folded(values["code"]): values["name"] for values in listed if values.get("code")}
    groups: dict[str, list[_Branch]] = defaultdict(list)
    # Rows that give a place come first, so that one without can tell whether it is clear which site it means.
    for mention in sorted(mentions, key=lambda m: (bool(m.holder), not any(map(m.site.values.get, PLACE_FIELDS)))):
        values = mention.site.values
        if mention.holder and folded(values["name"]) not in names and folded(values["name"]) in name_of:
            values["code"], values["name"] = values["name"], name_of[folded(values["name"])]
        elif (
            mention.holder and (code := folded(values.get("code") or "")) in name_of and folded(name_of[code]) in groups
        ):
            values["name"] = name_of[code]
        group = groups[folded(values["name"])]
        branch = next((branch for branch in group if _belongs(mention, branch, len(group))), None)
        if branch is None:
            group.append(branch := _Branch({}))
        branch.values = values | {part: value for part, value in branch.values.items() if value is not None}
        branch.mentions.append(mention)
    return groups


def _belongs(mention: Mention, branch: _Branch, branches: int) -> bool:
    values = mention.site.values
    if not mention.holder:
        is_update = branches == 1 and mention.site.where.whole_sheet != branch.mentions[-1].site.where.whole_sheet
        codes = {folded(each["code"]) for each in (values, branch.values) if each.get("code")}
        if len(codes) < 2 and (is_update or (values.get("code") and branch.values.get("code"))):
            return True  # within one sheet, one id at two addresses is an error
    elif branches > 1 and not any(values.get(part) for part in (*PLACE_FIELDS, "code")):
        return not any(branch.values.get(part) for part in (*PLACE_FIELDS, "code"))
    return not _differ(values, branch.values)


def _known_as(
    branch: _Branch,
    branches: list[_Branch],
    sites: list[Site],
    visited: Set[str],
    findings: Findings,
    *,
    is_by_code: bool,
) -> Site | None:
    name = branch.values["name"]
    exact = next(
        (site for site in sites if folded(site.name) == folded(name) or (is_by_code and len(sites) == 1)), None
    )
    for site in sorted(sites, key=lambda site: site is not exact):
        values = _values_of(site)
        shares_a_part = any(
            branch.values.get(part) and values.get(part) for part in ("address", "city", "postcode", "latitude", "code")
        )
        if not _differ(branch.values, values) and (site is exact or shares_a_part):
            return site
    if exact is None or len(branches) > 1 or (branch.values.get("code") and exact.code and not is_by_code):
        return None
    first = branch.mentions[0]
    if first.field != "site" or exact.name not in visited:
        return exact
    message = (
        f"{exact.name} is at {exact.full_address or exact.point} in the project, with other visits. It is read as "
        "another site."
    )
    return exact if findings.ask(first.site.where, _MOVED, message, "another-site") == "moved" else None


def _name_the_rest(branches: list[_Branch], taken: set[str], findings: Findings) -> None:
    taken |= {folded(branch.name) for branch in branches}
    listed = [branch for branch in branches if not branch.mentions[0].holder]
    for branch in branches:
        name, values = branch.values["name"], branch.values
        is_main = len(branches) == 1 or listed == [branch] or not any(values.get(p) for p in (*PLACE_FIELDS, "code"))
        if (
            branch.name
            or (is_main and not taken - {""})
            or (is_main and len(branches) > 1 and folded(name) not in taken)
        ):
            branch.name = branch.name or name
            continue
        counts = {part: sum(other.values.get(part) == values.get(part) for other in branches) for part in values}
        marks = [
            values[part] for part in ("city", "address", "postcode", "code") if values.get(part) and counts[part] == 1
        ]
        marks += [
            ", ".join(str(values[part]) for part in PLACE_FIELDS if values.get(part)),
            *map(str, range(2, len(taken) + 3)),
        ]
        options = (f"{name} ({' '.join(re.sub('[()]', '', mark).split())})" for mark in marks if mark)
        branch.name = next(option for option in options if folded(option) not in taken)
        taken.add(folded(branch.name))
        message = f'Several sites are called "{name}". This one is named "{branch.name}".'
        findings.note(branch.mentions[0].site.at("name"), message, "namesakes")


def _speak_with_one_voice(branch: _Branch, findings: Findings) -> None:
    """Visits to one site may spell its address differently, and each may have its own contact."""
    first: dict[str, Any] = {}
    for mention in branch.mentions:
        values = mention.site.values
        values["name"] = branch.name
        if not mention.holder:
            continue
        mention.holder.values[mention.field] = branch.name
        for part in (*PLACE_FIELDS, "code", "contact", "phone", "notes"):
            if part in values and first.setdefault(part, values[part]) != values[part]:
                if part in ("contact", "phone", "notes") and mention.field == "site":
                    notes = mention.holder.values.get("notes"), values[part]
                    mention.holder.values["notes"] = "; ".join(filter(None, notes))
                    message = (
                        f'{branch.name} has "{first[part]}" in an earlier row, so this goes into the visit\'s notes.'
                    )
                    findings.note(mention.site.at(part), message, "differs")
                values[part] = first[part]


def identify_employees(rows: list[Row], base: Problem) -> dict[str, str]:
    """Namesakes with different ids get those in their names. Returns the project's employees who get a new name."""
    by_code = {folded(employee.code): employee.name for employee in base.employees if employee.code}
    code_of = {folded(employee.name): folded(employee.code) for employee in base.employees}
    coded = [row.values for row in rows if row.values.get("code")]
    for values in coded:
        values["name"] = values.get("name") or by_code.get(folded(values["code"])) or values["code"]
    sharing = Counter(name for name, _ in {(folded(values["name"]), folded(values["code"])) for values in coded})
    renamed = {}
    for values in coded:
        name, code = folded(values["name"]), folded(values["code"])
        if (known := by_code.get(code)) and name in (folded(known), _stem(known)):
            values["name"] = known
            continue
        if sharing[name] > 1 or code_of.get(name) or (known and name in code_of):
            values["name"] = f"{values['name']} ({values['code']})"
        if known:
            renamed[known] = values["name"]
    return renamed


def names_by_code(rows: Iterable[Row], records: Iterable[Any]) -> dict[str, str]:
    """An id that several records share names none of them."""
    pairs = {(folded(record.code), record.name) for record in records if record.code}
    pairs |= {
        (folded(row.values["code"]), row.values["name"])
        for row in rows
        if row.values.get("code") and row.values.get("name")
    }
    counts = Counter(code for code, _ in pairs)
    return {code: name for code, name in pairs if counts[code] == 1}
