"""Results that write each of their formats only when it is first asked for."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any


class Format:
    """A field of a dataclass that is given its text, or a function from the field's name to that text."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, result: object, owner: type | None = None) -> str:
        if result is None:
            # So the field has no default.
            raise AttributeError(self._name)
        stored = vars(result)[self._name]
        text = vars(result)[self._name] = stored if isinstance(stored, str) else str(stored(self._name))
        return text

    def __set__(self, result: object, value: str | Callable[[str], str]) -> None:
        vars(result)[self._name] = value


class Rendered:
    """It prints as its `text`, and a notebook shows its `svg`."""

    def __repr__(self) -> str:
        return str(self.__getattribute__("text")).rstrip()

    def _repr_svg_(self) -> str:
        return str(self.__getattribute__("svg"))

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in list(vars(self))}
