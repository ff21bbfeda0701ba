"""A client's wish about who comes."""

from dataclasses import dataclass

ONE_IS_ENOUGH = "one is enough"


@dataclass(frozen=True, slots=True)
class Wish:
    column: str  # a heading of the staff list
    any_of: tuple[str, ...]  # the employee's cell there must hold one of these
    is_one_enough: bool = False  # of several who come together. Otherwise it holds for each

    def __str__(self) -> str:
        return f"{self.column}: {' or '.join(self.any_of)}" + f" ({ONE_IS_ENOUGH})" * self.is_one_enough
