#!/usr/bin/env python3
"""Time a census of seeded random quartics over GF(3) beside a Singular loop over `genus`, and measure its memory.

Prints Markdown tables. imult finds `singularities` and `genus` of every curve, and Singular only the genus, of the
first few. Times are CPU seconds of the whole process on one thread; Singular's start-up is left out. Exits 1 if imult
loses a row, or if the two differ on the genus of an absolutely irreducible curve.
"""

import argparse
import csv
import gzip
import itertools
import math
import random
import re
import resource
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from compare import ROOT, duration, print_table

DEGREE, PRIME = 4, 3
MONOMIALS = [
    "*".join(name if power == 1 else f"{name}^{power}" for name, power in zip("xyz", powers, strict=True) if power)
    for powers in itertools.product(range(DEGREE, -1, -1), repeat=3)
    if sum(powers) == DEGREE
]


@dataclass
class Process:
    seconds: float
    megabytes: float


def quartics(count: int, seed: int) -> Iterator[str]:
    """Forms with uniform coefficients, in which all three variables occur."""
    generator = random.Random(seed)
    while count:
        terms = zip(generator.choices(range(PRIME), k=len(MONOMIALS)), MONOMIALS, strict=True)
        form = " + ".join(monomial if c == 1 else f"{c}*{monomial}" for c, monomial in terms if c)
        if all(name in form for name in "xyz"):
            count -= 1
            yield form


def run(command: list[str], output: Path) -> Process:
    # A child of this process would report this one's memory as its own peak.
    peak = output.with_name("peak")
    measured = ["/usr/bin/time", "-f", "%M", "-o", str(peak)] if Path("/usr/bin/time").exists() else []
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    with output.open("w") as sink:
        subprocess.run(
            measured + command, stdin=subprocess.DEVNULL, stdout=sink, stderr=subprocess.DEVNULL, check=False
        )
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return Process(seconds, int(peak.read_text().split()[-1]) / 1024 if measured else math.nan)


def run_imult(binary: str, curves: Path, count: int, results: Path) -> Process:
    options = ["--quantity", "singularities,genus", "--field", f"GF({PRIME})", "--format", "csv", "--jobs", "1"]
    process = run([binary, "batch", str(curves), *options], results)
    with results.open() as table:
        answered = sum(bool(row["singularities"]) for row in csv.DictReader(table))
    if answered != count:
        sys.exit(f"{curves.name}: imult answered {answered} of {count} curves")
    return process


def time_singular(binary: str, curves: list[str], genera: list[int], folder: Path) -> float:
    """The time for one curve."""
    script, printed = folder / "loop.sing", folder / "loop.out"

    def seconds(count: int) -> float:
        script.write_text(f"""
            LIB "normal.lib"; ring r = {PRIME}, (x,y,z), dp;
            ideal curves = {", ".join(curves)};
            for (int n = 1; n <= {count}; n++) {{ "genus", n, genus(ideal(curves[n])); }}
            quit;""")
        return run([binary, "-q", "--no-rc", str(script)], printed).seconds

    start, whole = seconds(0), seconds(len(curves))
    found = {int(n) - 1: int(genus) for n, genus in re.findall(r"^genus (\d+) (-?\d+)$", printed.read_text(), re.M)}
    if len(found) != len(curves):
        sys.exit(f"Singular answered {len(found)} of {len(curves)} curves")
    for n, genus in found.items():
        if genus != genera[n]:
            sys.exit(f"{curves[n]}: Singular gives the genus {genus}, and imult {genera[n]}")
    return (whole - start) / len(curves)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--imult", default=str(ROOT / "target/release/imult"))
    parser.add_argument("--singular", default="Singular")
    parser.add_argument("--sizes", type=int, nargs="+", default=[100_000, 1_000_000], help="the numbers of curves")
    parser.add_argument("--sample", type=int, default=1000, help="how many of the first curves are offered to Singular")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()

    lines, each = [], math.nan
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        plain, packed, results = folder / "quartics.txt", folder / "quartics.txt.gz", folder / "results.csv"
        for count in args.sizes:
            with plain.open("w") as text, gzip.open(packed, "wt", compresslevel=6) as compressed:
                for form in quartics(count, args.seed):
                    text.write(form + "\n")
                    compressed.write(form + "\n")
            for kind, curves in (("gzip", packed), ("plain", plain)):
                process = run_imult(args.imult, curves, count, results)
                each = process.seconds / count
                lines.append([f"{count:,}", kind, duration(each), f"{process.megabytes:.0f} MB"])
        # Singular's genus is made for irreducible curves. imult warns of every other reduced one.
        with results.open() as table:
            rows = zip(quartics(min(args.sample, count), args.seed), csv.DictReader(table), strict=False)
            sample = [(form, int(row["genus"])) for form, row in rows if row["genus"] and not row["warnings"]]
        peer = time_singular(args.singular, [form for form, _ in sample], [genus for _, genus in sample], folder)
    print_table(["Curves", "File", "Time for each", "Peak memory"], lines)
    print_table(
        ["imult, singularities and genus", f"Singular, genus of {len(sample):,} curves", "Ratio"],
        [[duration(each), duration(peer), f"{peer / each:.0f}×"]],
    )


if __name__ == "__main__":
    main()
