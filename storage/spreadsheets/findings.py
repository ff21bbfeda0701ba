"""What an import has to say and to ask, and what the user has answered."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from core.model.words import counted, folded
from storage.errors import DATE_ORDER, DECIMAL, Question, Remark, Where

DECIMAL_MARKS = {"point": ".", "comma": ","}


def scope_of(where: Where) -> str:
    """The fullest name of a sheet."""
    return f"{where.file}/{where.sheet}" if where.sheet else where.file


def scopes_of(where: Where) -> list[str]:
    """All that a sheet may be called on the command line, the most exact first."""
    names = scope_of(where), where.sheet, where.file, where.file.rsplit(".", 1)[0]
    return [folded(name) for name in names if name]


@dataclass(frozen=True, slots=True)
class Answers:
    """What the user says where the files leave it open. A key may begin with a sheet's name and a colon."""

    date_order: str = ""
    decimal: str = ""
    encoding: str = ""
    given: Mapping[str, str] = field(default_factory=dict)  # by a question's topic
    columns: Mapping[str, str] = field(default_factory=dict)  # Fieldweek's heading, by the file's
    sheets: Mapping[str, str] = field(default_factory=dict)  # what a sheet holds, by its name
    sets_aside: bool = False  # rows with errors do not stop the others

    def about(self, topic: str, where: Where, *, is_exact: bool = False) -> str:
        """With `is_exact`, only an answer that names the sheet."""
        given = {folded(key): answer for key, answer in self.given.items()}
        keys = *(f"{scope}:{topic}" for scope in scopes_of(where)), *(() if is_exact else (topic,))
        marks = {mark: name for name, mark in DECIMAL_MARKS.items()}
        by_option = {DATE_ORDER.topic: self.date_order, DECIMAL.topic: marks.get(self.decimal, "")}
        return next((given[key] for key in keys if key in given), by_option.get(topic, ""))

    def answering(self, topic: str, where: Where, answer: str) -> "Answers":
        return replace(self, given={**self.given, f"{scope_of(where)}:{topic}": answer})


class Asked(NamedTuple):
    where: Where
    question: Question
    answer: str  # given or assumed. Empty while the import waits for it
    is_given: bool


@dataclass
class Findings:
    answers: Answers = field(default_factory=Answers)
    errors: list[Remark] = field(default_factory=list)
    asked: dict[tuple[Where, str], Asked] = field(default_factory=dict)  # by sheet and topic
    _notes: list[Remark] = field(default_factory=list)
    _alike: dict[tuple[Where, str], list[Remark]] = field(default_factory=dict)

    @property
    def notes(self) -> list[Remark]:
        def summed_up(first: Remark, *others: Remark) -> Remark:
            more = f" The same goes for {counted(len(others), 'more row')}." if others else ""
            return replace(first, message=first.message + more)

        return [*self._notes, *(summed_up(*remarks) for remarks in self._alike.values())]

    def error(self, where: Where, message: str, question: Question | None = None) -> None:
        self.errors.append(Remark(where, message, question))
        if question:
            self.asked.setdefault((where.whole_sheet, question.topic), Asked(where, question, "", False))

    def note(self, where: Where, message: str, kind: str = "") -> None:
        """Notes of one `kind` in one column are said once, with their number."""
        if kind:
            self._alike.setdefault((replace(where, row=None), kind), []).append(Remark(where, message))
        else:
            self._notes.append(Remark(where, message))

    def ask(self, where: Where, question: Question, message: str, assumed: str = "") -> str:
        """The answer for this sheet. Without one, the message is a note if something is assumed, and else an error."""
        key = where.whole_sheet, question.topic
        if key not in self.asked:
            given = self.answers.about(question.topic, where)
            if given and given not in dict(question.choices):
                message, given, assumed = f'"{given}" is no answer to: {question.text}', "", ""
            self.asked[key] = Asked(where, question, given or assumed, bool(given))
            if not given:
                (self._notes if assumed else self.errors).append(Remark(where, message, question))
        return self.asked[key].answer
