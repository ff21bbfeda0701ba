"""Small input files, and records as the texts of their cells."""

from storage.spreadsheets.columns import SHEET_OF
from storage.spreadsheets.findings import Answers
from storage.spreadsheets.importer import import_files


def written(folder, **texts):
    for name, text in texts.items():
        (folder / f"{name.replace('_', ' ')}.csv").write_text(text.replace(" / ", "\n") + "\n", encoding="utf-8")
    return folder


def imported(path, base=None, **given):
    answers = Answers(given={topic.replace("_", "-"): answer for topic, answer in given.items()})
    return import_files([path], base, answers)


def cells(problem, collection, fields):
    """Each record as its cells, with bars between them."""
    sheet = SHEET_OF[collection]
    columns = [sheet.column_of(field.replace("+", " ")) for field in fields.split()]
    return ["|".join(c.kind.text(c.value_in(record)) for c in columns) for record in getattr(problem, collection)]


def said(outcome):
    return "\n".join(map(str, (*outcome.errors, *outcome.notes)))
