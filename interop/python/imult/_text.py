"""Exact values as the text that the compiled part reads."""

import numbers
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import count
from typing import Any

from ._errors import InputError


@dataclass
class Inputs:
    """What the caller gave. Each converter turns the objects that it knows into strings."""

    curves: list[Any]
    point: Any
    """None, a string, or a list of coordinates."""
    field: Any
    variables: list[str] | None
    parameters: list[str]
    definitions: list[str]
    traced: Collection[int]
    """The places in `curves` that hold the parts of a parametrisation, whose letter is no variable of the plane."""

    def equations(self, values: list[Any]) -> list[Any]:
        """Of one value for each of `curves`, those that belong to no parametrisation."""
        return [value for n, value in enumerate(values) if n not in self.traced]

    @property
    def coordinates(self) -> list[Any]:
        return self.point if isinstance(self.point, list) else []


def comes_from(package: str, value: object) -> bool:
    """Whether the value's class is one of `package`, which is not imported to find out."""
    return any(str(cls.__module__).partition(".")[0] == package for cls in type(value).__mro__)


def rational_text(numerator: int, denominator: int = 1) -> str:
    # str() refuses an int of more than 4,300 digits.
    return f"{Decimal(numerator)}" if denominator == 1 else f"{Decimal(numerator)}/{Decimal(denominator)}"


def plain_text(value: object) -> str:
    """The text of a string or of one of Python's numbers."""
    if isinstance(value, str):
        return value
    if isinstance(value, numbers.Rational):
        return rational_text(int(value.numerator), int(value.denominator))
    if isinstance(value, float):
        # 1/2 is exact. A long binary fraction is a rounded value, such as 1/3, and would lie off the curve.
        if abs(value) < 2**20 and (value * 2**16).is_integer():
            return plain_text(Fraction(value))
        raise InputError(f"the float {value} may be rounded: give a Fraction or a string, such as '1/3'")
    raise TypeError(f"imult cannot read a {type(value).__name__} as a curve or a coordinate")


def polynomial_text(terms: Iterable[tuple[Sequence[int], str]], names: Sequence[str]) -> str:
    """The sum of terms, each given by its exponents and the text of its coefficient."""
    products = (
        "*".join([coefficient, *(f"{name}^{n}" for name, n in zip(names, exponents, strict=True) if n)])
        for exponents, coefficient in terms
        if coefficient != "0"
    )
    return "+".join(products).replace("+-", "-") or "0"


def univariate_text(coefficients: Iterable[str], name: str) -> str:
    """The polynomial with these coefficients, lowest first, in brackets."""
    return f"({polynomial_text((([n], c) for n, c in enumerate(coefficients)), [name])})"


def free_name(wanted: str, taken: Collection[str]) -> str:
    """A name for a generator: the one wanted, unless that is taken or cannot be read."""
    if wanted.isascii() and wanted[0].isalpha() and wanted not in taken:
        return wanted
    return next(name for n in count() if (name := f"a_{n}") not in taken)
