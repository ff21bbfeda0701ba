"""What a project remembers of the files that it was fed."""

from dataclasses import dataclass, field

Cells = dict[str, str]  # text by field


@dataclass(frozen=True)
class SheetReading:
    """How one sheet of a file was read."""

    role: str  # empty for a sheet that is not used
    fields: dict[str, str] = field(default_factory=dict)  # by heading, in its plain form
    answers: dict[str, str] = field(default_factory=dict)  # by a question's topic
    rows: int = 0


@dataclass(frozen=True)
class SourceRecord:
    """What a file last said of a record. Against this, a change in the file is told from an edit by hand."""

    said: Cells
    became: Cells = field(default_factory=dict)  # where the import made something else of it, such as a default
    sheet: str = ""
    is_gone: bool = False  # it left the file, and the visit was cancelled for that
    is_inherited: bool = False  # an earlier export said it, under another name


@dataclass(frozen=True)
class Source:
    path: str  # absolute
    relative_path: str = ""  # from the project's folder, for when the two move together
    encoding: str = ""
    sheets: dict[str, SheetReading] = field(default_factory=dict)  # by name; a text file's is empty
    records: dict[str, dict[str, SourceRecord]] = field(default_factory=dict)  # by collection and key
    renamed: dict[str, dict[str, str]] = field(default_factory=dict)  # by collection: the file's name to the project's


@dataclass(frozen=True)
class SetAsideRow:
    """A row that could not be read, with all that is needed to read it once it is mended."""

    file: str
    sheet: str
    row: int
    reason: str
    role: str
    headings: tuple[str, ...]
    fields: tuple[str, ...]
    cells: tuple[str, ...]
    answers: dict[str, str] = field(default_factory=dict)
    is_dismissed: bool = False  # or mended. It is remembered, so that a refresh does not list it again
