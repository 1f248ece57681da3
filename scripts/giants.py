#!/usr/bin/env python3
"""Time the questions about the whole plane at the highest degrees, where no peer answers.

The short curves are those of benches/giants.jsonl. The dense ones are classical, and their genus is a theorem. Times
are by the clock, for the whole process on all cores. Exits 1 on a wrong answer.
"""

import argparse
import json
import math
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import plane_curves as curves
from compare import duration, print_table
from compare_plane import WORDS
from plane_curves import Poly

ROOT = Path(__file__).resolve().parents[1]
EXTENSION = "QQ[a]/(a^2-2)"


def smooth(degree: int) -> tuple[Poly, int]:
    """A random curve, which is smooth for all but a few seeds."""
    return curves.dense(degree, random.Random(1), 16000), math.comb(degree - 1, 2)


DENSE: list[tuple[str, Callable[[int], tuple[Poly, int]], int, str]] = [
    ("genus", curves.dynatomic, 9, "QQ"),
    ("genus", curves.dynatomic, 10, "QQ"),
    ("genus", curves.modular, 53, "QQ"),
    ("genus", smooth, 500, "GF(32003)"),
    ("singular", curves.chebyshev, 158, "QQ"),
]
RATIONAL: list[tuple[Callable[[int], tuple[Poly, int]], int, int]] = [
    (curves.modular, 11, 7),
    (curves.torsion, 37, 29),
    (curves.dynatomic, 7, 5),
    (curves.chebyshev, 30, 20),
    (curves.henon, 6, 5),
]


class Runner:
    def __init__(self, binary: str, folder: Path, limit: float) -> None:
        self.binary, self.folder, self.limit = binary, folder, limit

    def run(self, words: list[str]) -> tuple[str, float, float]:
        """The output, the seconds and the peak memory in MB."""
        peak, start = self.folder / "peak", time.perf_counter()
        command = ["/usr/bin/time", "-f", "%M", "-o", str(peak), self.binary, *words, "--timeout", str(self.limit)]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode not in (0, 3):
            sys.exit(f"{words}: {done.stdout}{done.stderr}")
        seconds = math.inf if done.returncode else time.perf_counter() - start
        return done.stdout, seconds, int(peak.read_text().split()[-1]) / 1024

    def saved(self, name: str, text: str) -> str:
        (self.folder / name).write_text(text)
        return str(self.folder / name)

    def ask(self, task: str, given: list[Poly], genus: int, field: str) -> tuple[float, float]:
        files = ["@" + self.saved(f"curve{n}", curves.text(f)) for n, f in enumerate(given)]
        output, seconds, megabytes = self.run([*WORDS[task], *files, "--json", "--field", field])
        if task != "points" and seconds < math.inf:
            rows, arithmetic = list(map(json.loads, output.splitlines())), math.comb(max(map(sum, given[0])) - 1, 2)
            found = rows[0]["genus"] if task == "genus" else arithmetic - sum(r["degree"] * r["delta"] for r in rows)
            if found != genus:
                sys.exit(f"{task}: imult gives the genus {found}, and {genus} is expected")
        return seconds, megabytes


def short(runner: Runner) -> None:
    lines = (ROOT / "benches/giants.jsonl").read_text().splitlines()
    _, times, peaks = zip(*(runner.run(["check", runner.saved("case.jsonl", line)]) for line in lines), strict=True)
    print(f"Of the {len(lines)} short curves, the median takes {duration(statistics.median(times))}.")
    print(f"The most are {duration(max(times))} and {max(peaks):.0f} MB.\n")


def dense(runner: Runner) -> None:
    lines = []
    for task, make, size, field in DENSE:
        f, genus = make(size)
        seconds, megabytes = runner.ask(task, [f], genus, field)
        shown = duration(seconds) if seconds < math.inf else "no answer"
        lines.append([f"`{' '.join(WORDS[task])}`", f"{make.__name__}/{size}", field, shown, f"{megabytes:.0f}"])
        print(*lines[-1], file=sys.stderr)
    print_table(["Command", "Curve", "Field", "Time", "Peak memory, MB"], lines)


def extension(runner: Runner) -> None:
    lines = []
    for make, size, partner in RATIONAL:
        (f, genus), cells = make(size), []
        for task, given in [("genus", [f]), ("singular", [f]), ("points", [f, make(partner)[0]])]:
            below, above = (min(runner.ask(task, given, genus, k)[0] for _ in range(3)) for k in ("QQ", EXTENSION))
            cells.append(f"{above / below:.1f}")
        lines.append([f"{make.__name__}/{size}", *cells])
    print_table([f"Time over {EXTENSION}, in times over QQ", *(f"`{' '.join(w)}`" for w in WORDS.values())], lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--imult", default="imult", help="the binary to time (default: the installed one)")
    parser.add_argument("--limit", type=float, default=120, help="seconds for one run")
    parser.add_argument("--only", default="", help="a regular expression for the parts: short, dense and extension")
    arguments = parser.parse_args()
    sys.set_int_max_str_digits(0)
    with tempfile.TemporaryDirectory() as folder:
        for part in (short, dense, extension):
            if re.search(arguments.only, part.__name__):
                part(Runner(arguments.imult, Path(folder), arguments.limit))


if __name__ == "__main__":
    main()
