"""Whom a job export has given each visit to, also where no sheet lists the employees."""

import re
from collections import Counter

from core.model.words import counted, folded, listed
from storage.errors import Question
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.meaning.places import join_name
from storage.spreadsheets.rows import Row
from storage.spreadsheets.spelling import Spelling
from storage.spreadsheets.values.kind import NOTHING

_NOBODY = (
    *NOTHING,
    "unassigned",
    "unallocated",
    "not assigned",
    "tba",
    "tbc",
    "tbd",
    "any",
    "anyone",
    "nobody",
    "open",
)
_WISH = re.compile("request|prefer|wunsch|wünscht|demand|souhait", re.I)  # in a heading, which is binding all the same
_UNKNOWN = Question(
    "unknown-employees",
    "Some visits are given to people who are not among the employees. What about them?",
    (("add", "Add them as employees"), ("anyone", "Let anyone do those visits"), ("mistake", "The names are mistakes")),
)


def gather_assignees(rows: list[Row], spelling: Spelling, findings: Findings) -> None:
    for row in rows:
        values = row.values
        join_name(row, "employee_name", "employee_")
        if not {"employee_name", "second_employee", "employees"} & values.keys():
            continue
        joined, second = values.pop("employee_name", None), values.pop("second_employee", None) or ()
        names = (*((joined,) if joined else values.get("employees") or ()), *second)
        names = tuple(name for name in names if folded(name) not in _NOBODY or spelling.knows("employees", name))
        values["employees"] = names or None
        if names and _WISH.search(row.headings.get("employees", "")):
            findings.note(row.at("employees"), "Only the employee who is named here may do this visit.", "wish")


def unknown_assignees(rows: list[Row], spelling: Spelling, findings: Findings) -> list[Row]:
    """Rows for the employees who are to be added."""
    had_nobody, added = not spelling.knows_any("employees"), list[Row]()
    cells = [name for row in rows for name in row.values.get("employees") or ()]
    # "Reed, Ada" is one person where all cells are written so, and else two.
    are_inverted = bool(cells) and all(re.fullmatch(r"[^,]+, \S+( \w\.?)?", name) for name in cells)
    unknown: dict[int, list[str]] = {}
    for n, row in enumerate(rows):
        given = row.values.get("employees") or ()
        names = given if are_inverted else spelling.names("employees", given) if given else ()
        if missing := [name for name in names if not spelling.knows("employees", name)]:
            row.values["employees"], unknown[n] = names, missing
    everyone = Counter(name for names in unknown.values() for name in names)
    for n, missing in unknown.items():
        row, who = rows[n], listed(everyone)
        if had_nobody:
            message = f"{counted(len(everyone), 'employee')} with the usual hours and no Start will be added: {who}."
        else:
            message = f"The employees do not include {who}."
        answer = findings.ask(row.at("employees"), _UNKNOWN, message, "add" if had_nobody else "mistake")
        if answer == "anyone":
            row.values["employees"] = tuple(name for name in row.values["employees"] if name not in missing) or None
        for name in missing if answer == "add" else ():
            if not spelling.knows("employees", name):
                spelling.learn("employees", [name])
                added.append(Row(row.where, {"name": name}, {"name": row.headings.get("employees", "")}))
    return added
