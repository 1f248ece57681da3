"""The queries of a file, answered and checked."""

import os
from dataclasses import dataclass
from typing import Any, Literal

from . import _native, _results
from ._errors import InputError
from ._request import Backend, checked_timeout

Path = str | os.PathLike[str]


@dataclass(frozen=True)
class Row:
    """One query of a file, with its answer. A file that cannot be read gives one row with an error."""

    file: str
    line: int | None
    id: str | None
    """The record's own name."""
    iteration: str | None
    """Inside loops, the values of their variables, such as "i = 3"."""
    quantity: str | None
    value: Any
    """An int, `math.inf`, a bool, a string or a tuple of these; None if there is an error or no such value."""
    claimed_value: Any
    verdict: Literal["ok", "wrong", "unclaimed", "unchecked"]
    error: str | None
    warnings: tuple[str, ...]
    explanation: str | None
    """For a wrong claim, the shell command that shows where the right value comes from."""
    exceptions: _results.Exceptions | None
    """For a family, where its generic value fails."""
    verification: str | None
    """What the second method said, under `verify`."""
    seconds: float | None


@dataclass(frozen=True)
class Combination:
    """The values of a record, with the number of records that have them."""

    count: int
    values: dict[str, Any]
    """By the name of the quantity, each as in a `Row`, or the string "error". Empty for all that came after the first
    100,000 combinations."""


@dataclass(frozen=True, kw_only=True)
class Job:
    """What `src/files.rs` reads."""

    path: Path
    checks: bool
    field: str | None
    variables: str | None
    point: str | None
    quantity: str | None
    columns: str | None
    with_output: Path | None = None
    run: bool = False
    singular: Path | None = None
    sage: Path | None = None
    jobs: int | None
    verify: bool
    backend: str
    timeout: float | None

    def __post_init__(self) -> None:
        checked_timeout(self.timeout)
        if self.jobs is not None and self.jobs < 1:
            raise InputError("jobs must be at least 1")

    def rows(self) -> list[Row]:
        rows = _native.file_rows(self)
        for row in rows:
            row["exceptions"] = row["exceptions"] and _results.to_exceptions(row["exceptions"])
        return [Row(**row) for row in rows]


def batch(
    path: Path,
    *,
    field: str | None = None,
    variables: str | None = None,
    point: str | None = None,
    quantity: str | None = None,
    columns: str | None = None,
    jobs: int | None = None,
    verify: bool = False,
    backend: Backend = "auto",
    timeout: float | None = None,
) -> list[Row]:
    """Return a row for each query in a file or folder, as `imult batch` does. A fault in a file is a row too.

    `field`, `variables`, `point` and `quantity` are for records that name none. The timeout is for each query.
    `quantity` may be several names between commas, which gives a record a row for each.
    `columns` says which column, key or assigned name holds what, such as "f=eqn,genus=3".
    """
    return Job(
        path=path,
        checks=False,
        field=field,
        variables=variables,
        point=point,
        quantity=quantity,
        columns=columns,
        jobs=jobs,
        verify=verify,
        backend=backend,
        timeout=timeout,
    ).rows()


def tally(
    path: Path,
    *,
    field: str | None = None,
    variables: str | None = None,
    point: str | None = None,
    quantity: str | None = None,
    columns: str | None = None,
    jobs: int | None = None,
    backend: Backend = "auto",
    timeout: float | None = None,
) -> list[Combination]:
    """Return how often each combination of values occurs in `batch`, the most frequent first, and keep no row.

    A fault in one record is counted. A file that cannot be read raises an error.
    """
    job = Job(
        path=path,
        checks=False,
        field=field,
        variables=variables,
        point=point,
        quantity=quantity,
        columns=columns,
        jobs=jobs,
        verify=False,
        backend=backend,
        timeout=timeout,
    )
    return [Combination(*found) for found in _native.file_tally(job)]


def check(
    path: Path,
    *,
    with_output: Path | None = None,
    run: bool = False,
    singular: Path | None = None,
    sage: Path | None = None,
    field: str | None = None,
    variables: str | None = None,
    point: str | None = None,
    quantity: str | None = None,
    columns: str | None = None,
    jobs: int | None = None,
    verify: bool = False,
    backend: Backend = "auto",
    timeout: float | None = None,
) -> list[Row]:
    """Return the rows of `batch`, each with a verdict on the answer that the file claims.

    Args:
        with_output: A file that holds what the script printed.
        run: EXECUTE each script, with all that its code does, and check the calls that it makes.
        singular, sage: The programs for `run`. The default is to look on the PATH.
    """
    return Job(
        path=path,
        checks=True,
        field=field,
        variables=variables,
        point=point,
        quantity=quantity,
        columns=columns,
        with_output=with_output,
        run=run,
        singular=singular,
        sage=sage,
        jobs=jobs,
        verify=verify,
        backend=backend,
        timeout=timeout,
    ).rows()
