#!/usr/bin/env python3
"""Time `genus`, `singularity --all` and `points` on classical curves beside their fastest peers.

Prints Markdown tables. The peer of the first two is the best of the three routes of Singular's genus, and that of
points is `msolve -P 2`, which finds no multiplicities and nothing at infinity. Times are CPU seconds of the whole
process less its start-up, and never below 2 ms. Where a peer gives no right answer within the limit, the limit
stands in and the ratio is a lower bound. Exits 1 if imult gives a wrong answer or none.
"""

import argparse
import json
import math
import random
import re
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import plane_curves as curves
from compare import Row, backends_of, duration, print_table, ratio
from plane_curves import Poly

FLOOR = 0.002
# The mean ratios are over the cases where the peer needs longer than this.
HARD = 0.1
WORDS = {"genus": ["genus"], "singular": ["singularity", "--all"], "points": ["points"]}


@dataclass
class Family:
    name: str
    sizes: list[int]
    # A member with about ten times the terms of the last of the sizes, or ten times the degree if it is sparse.
    tenfold: int
    # A curve and its genus, or two curves.
    make: Callable[[int, random.Random], tuple[Poly, int | Poly]]
    characteristic: int = 0


@dataclass
class Case:
    name: str
    curves: list[Poly]
    genus: int | None
    characteristic: int


@dataclass
class Process:
    output: str | None
    seconds: float
    megabytes: float


def fixed(make: Callable[[int], tuple[Poly, int]]) -> Callable[[int, random.Random], tuple[Poly, int]]:
    return lambda size, _: make(size)


def pairs(
    make: Callable[[int], tuple[Poly, int]], partners: dict[int, int]
) -> Callable[[int, random.Random], tuple[Poly, Poly]]:
    return lambda size, _: (make(partners[size])[0], make(size)[0])


ONE_CURVE = [
    Family("modular", [5, 7, 11, 13, 17], 53, fixed(curves.modular)),
    Family("torsion", [13, 19, 23, 29, 37, 47], 83, fixed(curves.torsion)),
    Family("dynatomic", [4, 5, 6], 8, fixed(curves.dynatomic)),
    Family("chebyshev", [9, 15, 20, 30, 50], 158, fixed(curves.chebyshev)),
    Family("henon", [4, 5, 6], 8, fixed(curves.henon)),
    Family("rational", [5, 8, 12, 16, 20], 64, curves.rational),
    Family("dual", [3, 4, 5], 8, curves.dual),
    Family("cyclic", [4, 6, 12, 20], 72, curves.cyclic),
    Family("suzuki", [2, 4, 8], 32, fixed(curves.suzuki), 2),
    Family("artin-mumford", [5, 25], 125, fixed(curves.artin_mumford), 5),
    Family("hermitian", [3, 9], 27, fixed(curves.hermitian), 3),
]
TWO_CURVES = [
    Family("modular", [5, 7, 11, 13], 41, pairs(curves.modular, {5: 3, 7: 5, 11: 7, 13: 11, 41: 37})),
    Family("torsion", [23, 29, 37], 67, pairs(curves.torsion, {23: 19, 29: 23, 37: 29, 67: 53})),
    Family("dynatomic", [4, 6], 8, pairs(curves.dynatomic, {4: 2, 6: 3, 8: 4})),
    Family("chebyshev", [15, 30, 50], 158, pairs(curves.chebyshev, {15: 9, 30: 20, 50: 30, 158: 95})),
    Family("henon", [5, 6, 7], 9, pairs(curves.henon, {n + 1: n for n in range(4, 9)})),
    Family("polar", [6, 10, 14], 46, lambda size, generator: curves.with_polar(curves.rational(size, generator)[0])),
    Family(
        "dense",
        [10, 20, 30],
        95,
        lambda size, generator: (curves.dense(size, generator), curves.dense(size, generator)),
    ),
]


def generate(seed: int, tenfold: bool, only: str) -> Iterator[tuple[list[str], Case]]:
    """Each case, with those of its tasks that `only` matches."""
    for tasks, families in ((["genus", "singular"], ONE_CURVE), (["points"], TWO_CURVES)):
        for family in families:
            for size in [family.sizes[-1], family.tenfold] if tenfold else family.sizes:
                name = f"{family.name}/{size}"
                if chosen := [task for task in tasks if re.search(only, f"{task}/{name}")]:
                    f, other = family.make(size, random.Random(f"{seed} {name}"))
                    given, genus = ([f], other) if isinstance(other, int) else ([f, other], None)
                    yield chosen, Case(name, given, genus, family.characteristic)


class Bench:
    def __init__(self, folder: Path, limit: int) -> None:
        self.folder, self.limit = folder, limit

    def saved(self, name: str, text: str) -> str:
        (self.folder / name).write_text(text)
        return str(self.folder / name)

    def once(self, command: list[str], limit: int) -> Process:
        def cap() -> None:
            resource.setrlimit(resource.RLIMIT_CPU, (limit, limit))

        # A child of this process would report this one's memory as its own peak.
        peak = self.folder / "peak"
        measured = ["/usr/bin/time", "-f", "%M", "-o", str(peak)] if Path("/usr/bin/time").exists() else []
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        done = subprocess.run(
            measured + command, stdin=subprocess.DEVNULL, capture_output=True, text=True, preexec_fn=cap, check=False
        )
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
        megabytes = int(peak.read_text().split()[-1]) / 1024 if measured else math.nan
        return Process(None if done.returncode else done.stdout, seconds, megabytes)

    def timed(self, command: list[str], start: float = 0, limit: int | None = None) -> Process:
        """The best of three runs, or one slow run, less `start`."""
        runs = [self.once(command, limit or self.limit)]
        if runs[0].seconds < 0.3:
            runs += [self.once(command, limit or self.limit) for _ in range(2)]
        best = min(runs, key=lambda run: run.seconds)
        return Process(best.output, max(best.seconds - start, FLOOR), best.megabytes)

    def singular(self, binary: str, case: Case) -> float | None:
        def command(code: str) -> list[str]:
            script = f'LIB "normal.lib"; ring r = {case.characteristic}, (x, y), dp; {code} quit;'
            return [binary, "-q", "--no-rc", self.saved("script", script)]

        start, times = self.timed(command("")).seconds, list[float]()
        for route in ("", ', "pri"', ', "nor"'):
            code = f'ideal i = {curves.text(case.curves[0])}; "genus", genus(i{route});'
            # A route need only run for as long as it could still win.
            run = self.timed(command(code), start, math.ceil(min(times) + start) if times else None)
            if re.search(rf"^genus {case.genus}$", run.output or "", re.MULTILINE):
                times.append(run.seconds)
        return min(times, default=None)

    def msolve(self, binary: str, case: Case) -> tuple[float, int] | None:
        """The time, and the number of distinct affine points: the degree of the polynomial that parametrises them."""

        def command(system: list[Poly]) -> list[str]:
            return [
                binary,
                "-P",
                "2",
                "-f",
                self.saved("system", "x,y\n0\n" + ",\n".join(map(curves.text, system)) + "\n"),
            ]

        start = self.timed(command([curves.X, curves.Y])).seconds
        run = self.timed(command(case.curves), start)
        found = re.search(r"\[1,\s*\[\[(\d+),", run.output or "")
        return (run.seconds, int(found[1]) if found else 0) if run.output else None

    def imult(self, binary: str, backend: str, task: str, case: Case) -> tuple[Process, int | None]:
        """The run, and the genus or the number of distinct affine points that it gives."""
        files = ["@" + self.saved(f"curve{n}", curves.text(f)) for n, f in enumerate(case.curves)]
        field = f"GF({case.characteristic})" if case.characteristic else "QQ"
        start = self.timed([binary, "x", "y"]).seconds
        run = self.timed([binary, *WORDS[task], *files, "--json", "--field", field, "--backend", backend], start)
        if run.output is None:
            return run, None
        rows = [json.loads(line) for line in run.output.splitlines()]
        if task == "points":
            return run, sum(orbit["degree"] for orbit in rows[0]["orbits"] if orbit["point"][2] != "0")
        if task == "singular":
            degree = max(map(sum, case.curves[0]))
            return run, math.comb(degree - 1, 2) - sum(row["degree"] * row["delta"] for row in rows)
        return run, rows[0]["genus"]


def race(bench: Bench, arguments: argparse.Namespace, backends: list[str]) -> None:
    results: dict[str, list[Row]] = {}
    for tasks, case in generate(arguments.seed, False, arguments.only):
        if case.genus is None:
            peer, expected = bench.msolve(arguments.msolve, case) or (None, None)
        else:
            peer, expected = bench.singular(arguments.singular, case), case.genus
        for task in tasks:
            runs = {backend: bench.imult(arguments.imult, backend, task, case) for backend in backends}
            answers = {answer for _, answer in runs.values()}
            # msolve counts points as one where its coordinate does not tell them apart.
            if task == "points" and expected is not None:
                expected = max(expected, *(answer or 0 for answer in answers))
            if None in answers or len(answers | ({expected} - {None})) > 1:
                sys.exit(f"{task}/{case.name}: imult gives {answers}, and {expected} is expected")
            times = {backend: run.seconds for backend, (run, _) in runs.items()}
            row = Row(case.name, times, peer or bench.limit, peer is not None)
            results.setdefault(task, []).append(row)
            print(f"{task}/{case.name}", duration(times[backends[0]]), ratio([row], backends[0]), file=sys.stderr)
    for task, rows in results.items():
        largest = {row.name.split("/")[0]: row for row in rows}.values()
        lines = [
            [row.name, "> " * (not row.peer_finished) + duration(row.peer), *map(duration, row.ours.values())]
            for row in largest
        ]
        print_table([f"`{' '.join(WORDS[task])}`", "msolve" if task == "points" else "Singular", *backends], lines)
        if hard := [row for row in rows if row.peer > HARD]:
            means = ", ".join(f"{backend} {ratio(hard, backend)}" for backend in backends)
            print(f"Where the peer needs over {duration(HARD)} ({len(hard)} of {len(rows)} cases): {means}.")
        least = min(rows, key=lambda row: row.ratio(backends[0]))
        print(f"Least gain: {least.name} {ratio([least], backends[0])}.\n")


def growth(bench: Bench, arguments: argparse.Namespace, backend: str) -> None:
    cells: dict[str, list[list[str]]] = {}
    for tasks, case in generate(arguments.seed, True, arguments.only):
        for task in tasks:
            run, answer = bench.imult(arguments.imult, backend, task, case)
            if answer is not None and case.genus not in (None, answer):
                sys.exit(f"{task}/{case.name}: imult gives {answer}, and {case.genus} is expected")
            time = duration(run.seconds) if answer is not None else f"none after {duration(run.seconds)}"
            family, size = case.name.split("/")
            length = f"{sum(len(curves.text(f)) for f in case.curves) / 1000:,.1f}"
            cells.setdefault(f"{task}/{family}", []).append([size, length, time, f"{run.megabytes:.0f}"])
            print(f"{task}/{case.name}", time, file=sys.stderr)
    lines = [[name, *(" → ".join(column) for column in zip(*rows, strict=True))] for name, rows in cells.items()]
    print_table(["Task and family", "Member", "Input, kB", "Time", "Peak memory, MB"], lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--imult", default="imult", help="the binary to time (default: the installed one)")
    parser.add_argument("--singular", default="Singular")
    parser.add_argument("--msolve", default="msolve")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", default="", help="a regular expression for names such as genus/torsion/29")
    parser.add_argument("--limit", type=int, default=10, help="CPU seconds for one run")
    parser.add_argument("--growth", action="store_true", help="instead, time imult alone at ten times the size")
    arguments = parser.parse_args()
    sys.set_int_max_str_digits(0)
    backends = backends_of(arguments.imult)
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), arguments.limit)
        if arguments.growth:
            growth(bench, arguments, backends[0])
        else:
            race(bench, arguments, backends)


if __name__ == "__main__":
    main()
