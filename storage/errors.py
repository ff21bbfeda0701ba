"""What is wrong with a file, said so that its owner can mend it."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum


class Question(StrEnum):
    """Something that a file leaves open. The value is the option that settles it."""

    DATE_ORDER = "--dates dmy or --dates mdy"
    DECIMAL = "--decimal point or --decimal comma"


@dataclass(frozen=True, slots=True)
class Where:
    file: str
    sheet: str = ""
    row: int | None = None  # as the spreadsheet numbers it
    column: str = ""  # the heading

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
