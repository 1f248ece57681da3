"""Fields and polynomials as objects. A polynomial remembers its operations, and reaches imult as definitions."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from . import _native
from ._errors import InputError
from ._text import Inputs, plain_text

SHORT_TEXT = 60
"""A part of a formula whose text is longer gets a name."""

_Step = tuple[str, tuple[int, ...]]


@dataclass(frozen=True)
class Formula:
    """The text of a curve, with the definitions that it uses, as `--let` takes them.

    >>> from imult import intersection_multiplicity
    >>> iterate = Formula("z[1000] - x", "z[0] = x; z[n+1] = z[n]^2 + y")
    >>> intersection_multiplicity(iterate, "4*y - 1", "1/2, 1/4")
    2
    """

    text: str
    definitions: str


@dataclass(frozen=True)
class Number:
    """An element of a field that is neither rational nor in GF(p). It may be a coordinate or a coefficient."""

    field: str
    text: str
    coefficients: tuple[Fraction, ...]
    """Those of 1, a, a^2, ... for the field's generator a."""

    def __str__(self) -> str:
        return self.text


class Field:
    """A field of coefficients: QQ, or any that the argument `field` can name.

    >>> (a,) = Field().variables("a")
    >>> Field().extension(a**2 - 2)
    Field('QQ[a]/(a^2-2)')
    """

    def __init__(self, name: str = "QQ") -> None:
        self._text, self._generators = _native.field_and_generators(name)

    @classmethod
    def finite(cls, order: int, name: str = "a") -> Field:
        """Return the field with `order` elements. Its generator is a root of Conway's polynomial."""
        return cls(f"GF({plain_text(order)}, {_checked_name(name)})")

    def extension(self, modulus: Polynomial) -> Field:
        """Return the extension by a root of a polynomial in one variable. The root takes the variable's name."""
        text, definitions = _written(modulus, {}, 100_000)
        if len(modulus.variables) != 1 or definitions or _larger(self._text, modulus._field) != self._text:
            raise InputError("a modulus is a short polynomial in one variable over the field")
        return Field(f"{self}[{modulus.variables[0]}]/({text})")

    def variables(self, *names: str) -> tuple[Polynomial, ...]:
        """Return two variables for a plane, three for a projective one, or one for the modulus of an extension."""
        listed = tuple(_checked_name(name) for name in " ".join(names).replace(",", " ").split())
        if not 1 <= len({*listed} - {*self._generators}) == len(listed) <= 3:
            raise InputError("name one, two or three variables that differ from each other and from the generators")
        return tuple(Polynomial(name, (), self._text, listed) for name in listed)

    @property
    def generators(self) -> tuple[Polynomial, ...]:
        """The generators over QQ or GF(p), as constant polynomials."""
        return tuple(Polynomial(name, (), self._text, ()) for name in self._generators)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"Field({self._text!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Field) and self._text == other._text

    def __hash__(self) -> int:
        return hash(self._text)


class Polynomial:
    """A polynomial that is made from `Field.variables` by `+`, `-`, `*`, `/`, `**`, calls and `derivative`.

    No operation expands it, so each takes constant time. A division must be exact.

    >>> from imult import intersection_multiplicity
    >>> x, y = Field().variables("x", "y")
    >>> u, v = x, y
    >>> for _ in range(1000):
    ...     u, v = v, v**2 - u
    >>> intersection_multiplicity(u - x, v - y)
    13
    """

    __slots__ = ("_field", "_operands", "_pattern", "variables")

    def __init__(self, pattern: str, operands: tuple[Polynomial, ...], field: str | None, variables: tuple[str, ...]):
        """For the package's own use. `pattern` is the text, with a pair of braces for each operand."""
        self._pattern, self._operands, self._field = pattern, operands, field
        self.variables = variables

    @staticmethod
    def from_terms(variables: Sequence[Polynomial], terms: Mapping[tuple[int, ...], object]) -> Polynomial:
        """Return the sum of terms, each given by its exponents of the `variables` and its coefficient."""
        products = [_joined("*", [_constant(0), *variables])]
        for exponents, coefficient in terms.items():
            powers = [variable**n for variable, n in zip(variables, exponents, strict=True) if n]
            products.append(_joined("*", [_constant(coefficient), *powers]))
        return _joined(" + ", products)

    def derivative(self, variable: Polynomial) -> Polynomial:
        """Return the partial derivative by one of the variables."""
        if variable._operands or variable._pattern not in variable.variables:
            raise InputError("a derivative is taken by a variable")
        return _combined("diff({}, {})", [self, variable])

    def __call__(self, *images: object) -> Polynomial:
        """Return the polynomial with `images` in the place of its variables, all at once."""
        if len(images) != len(self.variables) or len(images) < 2:
            raise InputError("a polynomial in two or three variables takes one argument for each")
        return _combined(_CALL + ", ".join(["{}"] * len(images)) + ")", [self, *map(_constant, images)])

    def __add__(self, other: object) -> Polynomial:
        return _joined(" + ", [self, _constant(other)])

    def __radd__(self, other: object) -> Polynomial:
        return _constant(other) + self

    def __sub__(self, other: object) -> Polynomial:
        return _joined(" - ", [self, _constant(other)])

    def __rsub__(self, other: object) -> Polynomial:
        return _constant(other) - self

    def __mul__(self, other: object) -> Polynomial:
        return _joined("*", [self, _constant(other)])

    def __rmul__(self, other: object) -> Polynomial:
        return _constant(other) * self

    def __truediv__(self, other: object) -> Polynomial:
        return _joined("/", [self, _constant(other)])

    def __rtruediv__(self, other: object) -> Polynomial:
        return _constant(other) / self

    def __neg__(self) -> Polynomial:
        return _combined("(-{})", [self])

    def __pow__(self, exponent: int) -> Polynomial:
        if not isinstance(exponent, numbers.Integral) or int(exponent) < 0:
            raise InputError("an exponent must be a natural number")
        return _combined(f"({{}}^{plain_text(exponent)})", [self])

    def __repr__(self) -> str:
        text, definitions = _written(self, {}, 1000)
        return f"<a formula of {len(_in_order(self, {}))} operations>" if definitions else text

    def __reduce__(self) -> tuple[Any, ...]:
        # Pickle would recurse through the operands, which may be thousands deep.
        parts = _in_order(self, {})
        places = {id(part): place for place, part in enumerate(parts)}
        steps = [(part._pattern, tuple(places[id(operand)] for operand in part._operands)) for part in parts]
        return _rebuilt, (steps, [(part._field, part.variables) for part in parts])


_CALL = "{}("


def convert(inputs: Inputs) -> None:
    """Turn formulas, polynomials, numbers and fields into text."""
    fields: list[str | None] = []
    texts: dict[int, str] = {}
    for n, curve in enumerate(inputs.curves):
        if isinstance(curve, Formula):
            inputs.curves[n] = curve.text
            inputs.definitions += [] if curve.definitions in inputs.definitions else [curve.definitions]
        elif isinstance(curve, Polynomial):
            own = [] if n in inputs.traced else list(curve.variables)
            if own and inputs.variables not in (None, own):
                raise InputError(f"the polynomial is in {', '.join(own)}, and not in the plane's variables")
            inputs.variables = own or inputs.variables
            inputs.curves[n], definitions = _written(curve, texts, SHORT_TEXT)
            inputs.definitions += definitions
            fields.append(curve._field)
    for n, coordinate in enumerate(inputs.coordinates):
        if isinstance(coordinate, Polynomial | Number):
            number = _constant(coordinate)
            inputs.point[n], definitions = _written(number, {}, 100_000)
            if definitions or number.variables:
                raise InputError("a coordinate must be a number")
            fields.append(number._field)
    if isinstance(inputs.field, Field):
        inputs.field = str(inputs.field)
    if any(fields) and isinstance(inputs.field, str | None):
        named = inputs.field and str(Field(inputs.field))
        for field in fields:
            named = _larger(named, field)
        inputs.field = named


def _checked_name(name: str) -> str:
    if not (name.isascii() and name.isidentifier()):
        raise InputError(f"{name!r} is not a name")
    return name


def _constant(value: object) -> Polynomial:
    if isinstance(value, Polynomial):
        return value
    if isinstance(value, Number):
        return Polynomial(f"({value.text})", (), value.field, ())
    if isinstance(value, str):
        raise TypeError("a string cannot be combined with a polynomial")
    text = plain_text(value)
    return Polynomial(text if text.isdigit() else f"({text})", (), None, ())


def _larger(first: str | None, second: str | None) -> str | None:
    """The one of two fields that extends the other. An extension's text starts with that of its base."""
    small, large = sorted([first or "", second or ""], key=len)
    if not large.startswith(small):
        raise InputError(f"the fields {first} and {second} are mixed")
    return large or None


def _joined(operator: str, operands: list[Polynomial]) -> Polynomial:
    return _combined("(" + operator.join(["{}"] * len(operands)) + ")", operands)


def _combined(pattern: str, operands: list[Polynomial]) -> Polynomial:
    field, variables = operands[0]._field, operands[0].variables
    for operand in operands[1:]:
        field = field if operand._field == field else _larger(field, operand._field)
        if variables and operand.variables and variables != operand.variables:
            raise InputError(f"polynomials in {', '.join(variables)} and in {', '.join(operand.variables)} are mixed")
        variables = variables or operand.variables
    return Polynomial(pattern, tuple(operands), field, variables)


def _in_order(f: Polynomial, known: Mapping[int, str]) -> list[Polynomial]:
    """The parts of `f` whose ids are not `known`, each once and after its operands."""
    parts, seen, pending = [], set(), [(f, False)]
    while pending:
        part, is_ready = pending.pop()
        if is_ready:
            parts.append(part)
        elif id(part) not in seen and id(part) not in known:
            seen.add(id(part))
            pending += [(part, True), *((operand, False) for operand in part._operands)]
    return parts


def _written(f: Polynomial, texts: dict[int, str], longest: int) -> tuple[str, list[str]]:
    """The text of `f` and the new definitions that it needs. `texts` has those of the parts that were seen before."""
    definitions = []

    def named(text: str, suffix: str = "") -> str:
        name = f"imult_part_{len(texts)}{suffix}"
        definitions.append(f"{name} = {text}")
        return name

    for part in _in_order(f, texts):
        operands = [texts[id(operand)] for operand in part._operands]
        if part._pattern.startswith(_CALL):
            operands[0] = named(operands[0], "_called")
        text = part._pattern.format(*operands)
        texts[id(part)] = named(text) if operands and len(text) > longest else text
    return texts[id(f)], definitions


def _rebuilt(steps: Iterable[_Step], rings: Iterable[tuple[str | None, tuple[str, ...]]]) -> Polynomial:
    parts: list[Polynomial] = []
    for (pattern, places), ring in zip(steps, rings, strict=True):
        parts.append(Polynomial(pattern, tuple(parts[place] for place in places), *ring))
    return parts[-1]
