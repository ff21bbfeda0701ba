"""A value that is read from the project's file when it is first needed, so that years of it open at once."""

from collections.abc import Callable
from functools import cached_property
from typing import Generic, TypeVar

T = TypeVar("T")


class Lazy(Generic[T]):
    def __init__(self, read: Callable[[], T]) -> None:
        self._read = read

    @staticmethod
    def of(value: T) -> "Lazy[T]":
        return Lazy(lambda: value)

    @cached_property
    def value(self) -> T:
        return self._read()

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Lazy) and self.value == other.value)

    def __repr__(self) -> str:
        return f"Lazy({self.value!r})"
