"""What is wrong with a file, said so that its owner can mend it."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Question:
    """Something that a file leaves open."""

    topic: str  # its name on the command line
    text: str
    choices: tuple[tuple[str, str], ...]  # each answer, and its words in the window

    @property
    def options(self) -> str:
        """How it is answered on the command line."""
        start = f"--{self.topic} " if self in (DATE_ORDER, DECIMAL) else f"--answer {self.topic}="
        return " or ".join(start + answer for answer, _ in self.choices)


DATE_ORDER = Question("dates", "Is 03/04 in March or April?", (("dmy", "It is 3 April"), ("mdy", "It is March 4")))
DECIMAL = Question("decimal", "What is 1,500?", (("point", "Fifteen hundred"), ("comma", "One and a half")))


@dataclass(frozen=True, slots=True)
class Where:
    file: str
    sheet: str = ""
    row: int | None = None  # as the spreadsheet numbers it
    column: str = ""  # the heading

    @property
    def whole_sheet(self) -> "Where":
        return Where(self.file, self.sheet)

    def __str__(self) -> str:
        parts = self.file, self.sheet and f'sheet "{self.sheet}"', self.row and f"row {self.row}", self.column
        return ", ".join(str(part) for part in parts if part)


@dataclass(frozen=True, slots=True)
class Remark:
    where: Where
    message: str
    question: Question | None = None

    def __str__(self) -> str:
        return f"{self.where}: {self.message}"


class FileError(Exception):
    """A file cannot be used or written. Nothing has been changed."""

    def __init__(self, remarks: Iterable[Remark]) -> None:
        self.remarks = tuple(remarks)
        super().__init__("\n".join(map(str, self.remarks)))

    @classmethod
    def about(cls, file: object, message: str) -> "FileError":
        return cls([Remark(Where(str(file)), message)])
