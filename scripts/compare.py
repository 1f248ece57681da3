#!/usr/bin/env python3
"""Time imult beside Singular on the seeded benchmark families, and check that the answers agree.

Prints Markdown tables. Both sides get one thread, and start-up and parsing are left out. Singular's time
is its faster exact route, std or groebner with the highest corner; where neither answers within the limit,
the limit stands in and the ratio is a lower bound. Exits 1 on a wrong or missing answer.
"""

import argparse
import json
import math
import re
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
Case = dict[str, Any]


@dataclass
class Run:
    answer: int | str
    seconds: float


@dataclass
class Row:
    name: str
    ours: dict[str, float]
    peer: float
    peer_finished: bool

    def ratio(self, backend: str) -> float:
        return self.peer / self.ours[backend]


def generate(seed: int, tenfold: bool, only: str) -> list[Case]:
    command = ["cargo", "run", "-q", "--example", "benchmark_cases", "--", str(seed)]
    printed = subprocess.check_output(command + ["tenfold"] * tenfold, cwd=ROOT, text=True)
    return [case for case in map(json.loads, printed.splitlines()) if re.search(only, case["id"])]


def run_imult(binary: str, backend: str, case: Case, copies: int) -> tuple[Run, float]:
    """The median of `copies` runs, and the peak memory of the process in MB, reading included."""
    with tempfile.TemporaryDirectory() as folder:
        records, peak = Path(folder, "case.jsonl"), Path(folder, "peak")
        records.write_text((json.dumps({**case, "expected": None}) + "\n") * copies)
        batch = [binary, "batch", "--json", "--jobs", "1", "--timeout", "60", "--backend", backend, str(records)]
        measured = ["/usr/bin/time", "-f", "%M", "-o", str(peak)] if Path("/usr/bin/time").exists() else []
        done = subprocess.run(measured + batch, capture_output=True, text=True, check=False)
        megabytes = int(peak.read_text().split()[-1]) / 1024 if measured else math.nan
    rows = [json.loads(line) for line in done.stdout.splitlines()]
    if len(rows) != copies or "multiplicity" not in rows[0]:
        sys.exit(f"{case['id']}: no answer from imult: {done.stdout[:300]}{done.stderr[:300]}")
    if case["expected"] not in (None, rows[0]["multiplicity"]):
        sys.exit(f"{case['id']}: imult gives {rows[0]['multiplicity']}, the construction {case['expected']}")
    return Run(rows[0]["multiplicity"], statistics.median(row["seconds"] for row in rows)), megabytes


def time_imult(binary: str, backend: str, case: Case) -> tuple[Run, float]:
    run, megabytes = run_imult(binary, backend, case, 1)
    return (run_imult(binary, backend, case, 9)[0] if run.seconds < 0.02 else run), megabytes


def run_singular(binary: str, case: Case, basis: str, limit: float) -> Run | None:
    base, _, modulus = case["field"].partition("[a]/")
    characteristic = "0" if base == "QQ" else base[3:-1]
    x, y = case["point"]
    ideal = "I" if (x, y) == ("0", "0") else "move(I)"
    script = f"""
        ring r = {f"({characteristic},a)" if modulus else characteristic}, (x,y), ds;
        {f"minpoly = {modulus};" if modulus else ""}
        ideal I = {case["f"]}, {case["g"]};
        map move = r, x+({x}), y+({y});
        system("--ticks-per-sec", 1000000);
        def answer; int runs; int start = rtimer;
        while (runs == 0 || rtimer - start < 20000) {{
            for (int k = 0; k <= runs; k++) {{ answer = vdim({basis.format(ideal)}); }}
            runs = 2 * runs + 1; kill k;
        }}
        "timed", answer, rtimer - start, runs; quit;"""
    try:
        done = subprocess.run(
            [binary, "-q", "--no-rc"], input=script, capture_output=True, text=True, timeout=limit, check=False
        )
    except subprocess.TimeoutExpired:
        return None
    found = re.search(r"timed (-?\d+) (\d+) (\d+)", done.stdout)
    if not found or "? " in done.stdout:
        return None
    answer, microseconds, runs = map(int, found.groups())
    return Run("infinity" if answer < 0 else answer, microseconds / runs / 1e6)


def time_singular(binary: str, case: Case, limit: float) -> Run | None:
    best = run_singular(binary, case, 'groebner({},"HC")', limit) if case["field"] == "QQ" else None
    # The second route need only run for as long as it could still win.
    other = run_singular(binary, case, "std({})", min(limit, 2 * best.seconds + 1) if best else limit)
    return min((run for run in (best, other) if run), key=lambda run: run.seconds, default=None)


def duration(seconds: float) -> str:
    unit, scale = ("s", 1) if seconds >= 1 else ("ms", 1e3) if seconds >= 1e-3 else ("µs", 1e6)
    return f"{float(f'{seconds * scale:.2g}'):g} {unit}"


def ratio(rows: Iterable[Row], backend: str) -> str:
    chosen = list(rows)
    mean = statistics.geometric_mean(row.ratio(backend) for row in chosen)
    return f"{'' if all(row.peer_finished for row in chosen) else '> '}{float(f'{mean:.2g}'):,.10g}×"


def print_table(header: list[str], lines: list[list[str]]) -> None:
    for cells in [header, ["---"] * len(header), *lines]:
        print("| " + " | ".join(cells) + " |")
    print()


def summarise(rows: list[Row], backends: list[str]) -> None:
    families: dict[str, list[Row]] = {}
    for row in rows:
        families.setdefault(row.name.split("/")[0], []).append(row)
    lines = [
        [name, members[-1].name.split("/")[1], "> " * (not members[-1].peer_finished) + duration(members[-1].peer)]
        + [duration(members[-1].ours[backend]) for backend in backends]
        + [ratio(members, backend) for backend in backends]
        for name, members in families.items()
    ]
    print_table(["Family", "Largest size", "Singular", *backends, *(f"Mean ratio, {b}" for b in backends)], lines)
    slow = [row for row in rows if row.peer > 0.01]
    if slow:
        print(f"Where Singular needs over 10 ms ({len(slow)} cases):", *(f"{b} {ratio(slow, b)}" for b in backends))
    least = sorted(rows, key=lambda row: row.ratio(backends[0]))[:6]
    print("Least gain:", ", ".join(f"{row.name} {ratio([row], backends[0])}" for row in least))


def chart(rows: list[Row], backend: str) -> str:
    """Each case as a point: Singular's time across, imult's up, both on logarithmic scales."""

    def across(seconds: float) -> float:
        return 70 + 90 * (math.log10(seconds) + 5)

    def up(seconds: float) -> float:
        return 370 - 55 * (math.log10(seconds) + 6)

    def line(x1: float, y1: float, x2: float, y2: float, colour: str) -> str:
        return f'<path d="M{x1:.0f} {y1:.0f}L{x2:.0f} {y2:.0f}" stroke="{colour}"/>'

    def text(x: float, y: float, words: str, anchor: str = "middle") -> str:
        return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{words}</text>'

    parts = ['<rect width="700" height="420" fill="white"/>']
    for power in range(7):
        x, y = across(10 ** (power - 5)), up(10 ** (power - 6))
        parts += [line(x, 40, x, 370, "#e4e4e4"), text(x, 388, duration(10.0 ** (power - 5)))]
        parts += [line(70, y, 610, y, "#e4e4e4"), text(62, y + 4, duration(10.0 ** (power - 6)), "end")]
    for gain, label in [(1, "as fast"), (100, "100× faster"), (10_000, "10,000×")]:
        start, end = max(1e-5, 1e-6 * gain), min(10, gain)
        parts.append(line(across(start), up(start / gain), across(end), up(end / gain), "#888"))
        parts.append(text(across(end) + 8, up(end / gain) + 4, label, "start"))
    for row in rows:
        centre = f'cx="{across(row.peer):.1f}" cy="{up(row.ours[backend]):.1f}"'
        fill = "#1f5fa8" if row.peer_finished else "white"
        parts.append(f'<circle {centre} r="4" fill="{fill}" stroke="#1f5fa8"><title>{row.name}</title></circle>')
    parts += [
        text(340, 410, "Singular's best route (hollow: no answer within the limit)"),
        text(20, 24, "imult", "start"),
    ]
    frame = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 700 420" font-family="sans-serif" font-size="13">'
    return "\n".join([frame, *parts, "</svg>\n"])


def growth(binary: str, backend: str, cases: list[Case]) -> None:
    lines = []
    for small, large in zip(cases[::2], cases[1::2], strict=True):
        terms = [sum(case[key].count("x") for key in "fg") for case in (small, large)]
        runs = [time_imult(binary, backend, case) for case in (small, large)]
        times, memory = [duration(run.seconds) for run, _ in runs], [f"{size:.0f}" for _, size in runs]
        counts = [f"{n:,}" for n in terms]
        lines.append([small["id"].split("/")[0], *(" → ".join(pair) for pair in (counts, times, memory))])
    print_table(["Family", "Terms", "Time", "Peak memory, MB"], lines)


def backends_of(binary: str) -> list[str]:
    """The backends that this build of imult has."""
    probe = subprocess.run([binary, "x", "y", "--backend", "flint"], capture_output=True, check=False)
    return ["flint", "builtin"] if probe.returncode == 0 else ["builtin"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--imult", default="imult", help="the binary to time (default: the installed one)")
    parser.add_argument("--singular", default="Singular")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", default="", help="a regular expression for case names, such as ^dense/")
    parser.add_argument("--limit", type=float, default=10, help="seconds for one run of Singular")
    parser.add_argument("--chart", type=Path, help="write an SVG chart here")
    parser.add_argument("--growth", action="store_true", help="instead, time imult alone at ten times the terms")
    arguments = parser.parse_args()
    backends = backends_of(arguments.imult)
    cases = generate(arguments.seed, arguments.growth, arguments.only)
    if arguments.growth:
        growth(arguments.imult, backends[0], cases)
        return
    rows = []
    for case in cases:
        ours = {backend: time_imult(arguments.imult, backend, case)[0] for backend in backends}
        peer = time_singular(arguments.singular, case, arguments.limit)
        if len({run.answer for run in [*ours.values(), peer] if run}) > 1:
            sys.exit(f"{case['id']}: the answers differ: imult {ours}, Singular {peer}")
        times = {backend: run.seconds for backend, run in ours.items()}
        rows.append(Row(case["id"], times, peer.seconds if peer else arguments.limit, peer is not None))
        print(case["id"], duration(times[backends[0]]), ratio(rows[-1:], backends[0]), file=sys.stderr)
    summarise(rows, backends)
    if arguments.chart:
        arguments.chart.write_text(chart(rows, backends[0]))


if __name__ == "__main__":
    main()
