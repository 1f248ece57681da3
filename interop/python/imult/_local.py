"""Questions about curves at one point."""

import math
from collections.abc import Iterable
from typing import Literal, overload

from . import _native, _results
from ._errors import InputError
from ._request import Backend, Dialect, listed, request
from ._results import Branches, Explanation, Resolution, Singularity, Verification


def intersection_multiplicity(
    f: object,
    g: object,
    point: str | Iterable[object] | None = None,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    parameters: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    method: Literal["blowup", "fulton", "resultant", "puiseux"] = "blowup",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> int | float:
    """Return how many times the curves `f` and `g` meet at `point`, over the algebraic closure.

    The answer is an int, which is 0 off either curve, or `math.inf` on a shared component.

    Args:
        f, g: Strings; a `Formula` or a `Polynomial`; Sage's plane curves or polynomials; or SymPy's expressions,
            equations or polynomials. A tuple of two rational functions in one letter is a parametrisation.
        point: Two affine or three projective coordinates, as a sequence, a point of Sage, or a string such as
            "1/2,3" or "0:1:0". The default is the origin.
        field: A string such as "GF(7)" or "QQ[a]/(a^2+1)", a `Field`, or a field of Sage. The default is the field
            of the curves and the point, or else QQ.
        variables: The variables in the order of the coordinates. The default is those of the curves' ring,
            or else x, y (and z) where the names fit, or else the names in natural order.
        parameters: Names that are neither variables nor numbers. The answer is then the generic one, and a warning
            says where it fails; `Family` gives that as data. A field such as "QQ(t)" names parameters too.
        dialect: The rules by which strings are read.
        method: The algorithm. All give the same answer, and blowup is by far the fastest.
        backend: The factoriser; see `BACKENDS`.
        timeout: The seconds allowed for the computation.

    Raises:
        InputError: The input is malformed, or the curves and the point are not in one plane.
        UnsupportedError: imult does not have this field, or the method does not apply.
        LimitError: The timeout or another limit was reached.

    >>> intersection_multiplicity("y*z - x^2", "z", (0, 1, 0), field="GF(7)")
    2
    >>> intersection_multiplicity("x*y", "x*(y - 1)")
    inf
    """
    asked = request([f, g], point, field, variables, dialect, backend, timeout, method, parameters)
    return _results.to_count(_native.intersection_multiplicity(asked))


def verify(
    f: object,
    g: object,
    answer: int | float,
    point: str | Iterable[object] | None = None,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    method: Literal["blowup", "fulton", "resultant", "puiseux"] = "blowup",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> Verification:
    """Recompute an intersection multiplicity by another method than `method`, and compare it with `answer`.

    Without a timeout, the other methods get ten seconds. The arguments are as for `intersection_multiplicity`.

    >>> verify("y - x^2", "y", 2).agrees, verify("y - x^2", "y", 3).agrees
    (True, False)
    """
    if answer != math.inf and not (0 <= answer < 2**64 and answer == int(answer)):
        raise InputError("the answer must be a natural number or math.inf")
    asked = request([f, g], point, field, variables, dialect, backend, timeout, method)
    return Verification(*_native.verify(asked, None if answer == math.inf else int(answer)))


@overload
def explain(
    f: object,
    g: None = None,
    point: str | Iterable[object] | None = None,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> Resolution: ...
@overload
def explain(
    f: object,
    g: object,
    point: str | Iterable[object] | None = None,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> Explanation: ...
def explain(
    f: object,
    g: object = None,
    point: str | Iterable[object] | None = None,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> Explanation | Resolution:
    """Return the blowups behind `intersection_multiplicity`, which describes the arguments, or those that resolve `f`.

    >>> explain("y^2 - x^3", "y").multiplicity
    3
    >>> [node.multiplicity for node in explain("y^2 - x^5").nodes]
    [2, 2, 1, 1]
    """
    asked = request([f] if g is None else [f, g], point, field, variables, dialect, backend, timeout)
    if g is None:
        delta, count, blowups, render = _native.explain_resolution(asked)
        return Resolution(delta, count, blowups, *[render] * 5)
    multiplicity, render = _native.explain(asked)
    return Explanation(_results.to_count(multiplicity), *[render] * 5)


def singularity(
    f: object,
    point: str | Iterable[object] | None = None,
    *,
    tjurina: bool = False,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> Singularity:
    """Return the invariants of one curve at a point. The arguments are as for `intersection_multiplicity`.

    The Tjurina number is included where it is sure to be cheap, and always if `tjurina` is true.

    >>> cusp = singularity("y^2 - x^3")
    >>> cusp.name, cusp.milnor, cusp.delta, cusp.branches
    ('A2', 2, 1, 1)
    """
    asked = request([f], point, field, variables, dialect, backend, timeout)
    return _results.to_singularity(_native.singularity(asked, tjurina))


def branches(
    f: object,
    point: str | Iterable[object] | None = None,
    *,
    terms: int | None = None,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> Branches:
    """Return each branch of a curve at a point, and how the branches meet.

    A parametrisation has the terms that resolve the singularity, and then `terms` more: 5 by default. The other
    arguments are as for `intersection_multiplicity`.

    >>> (cusp,) = branches("y^2 - x^3").orbits
    >>> cusp.x, cusp.y, cusp.semigroup
    ('t^2', 't^3', (2, 3))
    """
    if terms is not None and not 0 <= terms < 2**64:
        raise InputError("terms must be a natural number")
    asked = request([f], point, field, variables, dialect, backend, timeout)
    return _results.to_branches(_native.branches(asked, terms))


def tjurina(
    f: object,
    point: str | Iterable[object] | None = None,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> int | float:
    """Return the Tjurina number of a curve at a point. The arguments are as for `intersection_multiplicity`.

    >>> tjurina("x^5 + x^2*y^2 + y^5")
    10
    """
    return _results.to_count(_native.tjurina(request([f], point, field, variables, dialect, backend, timeout)))


def colength(
    generators: Iterable[object],
    point: str | Iterable[object] | None = None,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> int | float:
    """Return the length of the local ring at a point modulo any number of polynomials, or `math.inf`.

    The other arguments are as for `intersection_multiplicity`.

    >>> colength(["x^3", "x*y", "y^2 - x^2"])
    4
    """
    asked = request(listed(generators), point, field, variables, dialect, backend, timeout)
    return _results.to_count(_native.colength(asked, True))


def colength_basis(
    generators: Iterable[object],
    point: str | Iterable[object] | None = None,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> tuple[tuple[int, int], ...] | None:
    """Return the exponents of monomials, centred at the point, that `colength` counts; None for infinitely many.

    >>> sorted(colength_basis(["x^2", "x*y", "y^2"]))
    [(0, 0), (0, 1), (1, 0)]
    """
    asked = request(listed(generators), point, field, variables, dialect, backend, timeout)
    return _results.to_monomials(_native.colength_basis(asked, True))
