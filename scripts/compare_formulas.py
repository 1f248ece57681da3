#!/usr/bin/env python3
"""Time imult on curves that are given by formulas, beside Singular on the same formulas cut short with `jet`.

imult's time is that of the whole process less its start-up, so reading the formula is included. Singular cuts each
product at the least degree that gives the right answer, which is found beforehand and not charged.
Exits 1 on a wrong answer.
"""

import argparse
import json
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
Case = dict[str, Any]
HIGHEST_JET = 2048


class Script:
    """Statements of Singular that compute a formula, with each product cut at the degree N."""

    def __init__(self) -> None:
        self.lines: list[str] = []

    def step(self, text: str) -> "Term":
        self.lines.append(f"T[{len(self.lines) + 1}] = jet({text}, N);")
        return Term(self, f"T[{len(self.lines)}]")


class Term:
    def __init__(self, script: Script, text: str) -> None:
        self.script, self.text = script, text

    def __str__(self) -> str:
        return self.text

    def __add__(self, other: object) -> "Term":
        return Term(self.script, f"({self} + ({other}))")

    def __sub__(self, other: object) -> "Term":
        return Term(self.script, f"({self} - ({other}))")

    def __rsub__(self, other: object) -> "Term":
        return -self + other

    def __neg__(self) -> "Term":
        return self * -1

    def __mul__(self, other: object) -> "Term":
        text = f"{self} * ({other})"
        return self.script.step(text) if isinstance(other, Term) else Term(self.script, f"({text})")

    def __pow__(self, exponent: int) -> "Term":
        if exponent == 1:
            return self
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    __radd__, __rmul__ = __add__, __mul__


class Sequence:
    def __init__(self, term: Callable[[int], object]) -> None:
        self.term = cache(term)

    def __getitem__(self, index: int) -> object:
        return self.term(index)


def singular_statements(case: Case) -> str:
    """The case, moved to the origin, as the ideal I. The formulas of the benchmark are also expressions of Python."""
    script = Script()
    point = case.get("point", ["0", "0"])
    names: dict[str, Any] = {name: script.step(f"{name} + ({c})") for name, c in zip("xy", point, strict=True)}
    rules = re.findall(r"(\w+)\[(\d\*)?(n?)\+?(\d*)\]=([^;]+)", case.get("let", ""))

    def value(text: str, **more: int) -> object:
        return eval(compiled(text), names | more)

    def term(name: str, index: int) -> object:
        for own, stride, counter, offset, body in rules:
            n, rest = divmod(index - int(offset or 0), int(stride[:-1] or 1))
            if own == name and rest == 0 and (n >= 0 if counter else n == 0):
                found = value(body, n=n)
                return found if str(found).startswith("T") else script.step(f"poly({found})")
        sys.exit(f"{case['id']}: {name}[{index}] is not defined")

    def sequence(name: str) -> Sequence:
        return Sequence(lambda index: term(name, index))

    compiled = cache(lambda text: compile(text.replace("^", "**"), "formula", "eval"))
    names |= {rule[0]: sequence(rule[0]) for rule in rules}
    ideal = f"{value(case['f'])}, {value(case['g'])}" if "g" in case else f"jacob({value(case['f'])})"
    return "\n".join([f"ideal T; T[{len(script.lines)}] = 1;", *script.lines, f"ideal I = {ideal};"])


def run_singular(case: Case, statements: str, degree: int, limit: float) -> tuple[int, float] | None:
    base, _, modulus = case["field"].partition("[a]/")
    characteristic = "0" if base == "QQ" else base[3:-1]
    script = f"""
        ring r = {f"({characteristic},a)" if modulus else characteristic}, (x,y), ds;
        {f"minpoly = {modulus};" if modulus else ""}
        system("--ticks-per-sec", 1000000); int N = {degree}; int start = rtimer;
        {statements}
        int answer = vdim(std(I)); "timed", answer, rtimer - start; quit;"""
    try:
        command = ["Singular", "-q", "--no-rc"]
        printed = subprocess.run(command, input=script, capture_output=True, text=True, timeout=limit, check=True)
    except subprocess.TimeoutExpired:
        return None
    found = re.search(r"timed (-?\d+) (\d+)", printed.stdout)
    if not found or "? " in printed.stdout:
        sys.exit(f"{case['id']}: Singular says {printed.stdout[:300]}")
    return int(found[1]), int(found[2]) / 1e6


def time_singular(case: Case, limit: float) -> float | None:
    """The time at the least degree that gives the answer, unless that is past the limit."""
    statements, low, high, best = singular_statements(case), 0, 1, None
    while best is None or high - low > 1:
        degree = high if best is None else (low + high) // 2
        run = run_singular(case, statements, degree, limit)
        if run is None or run[0] == case["expected"]:
            high, best = degree, limit if run is None else run[1]
        else:
            low, high = degree, high if best else 2 * high
        if high > HIGHEST_JET or (run is None and high - low <= high // 8):
            return None
    return best if best < limit else None


def is_in_reach(case: Case) -> bool:
    """Whether jets can give the answer, and Singular has the field and the operations."""
    is_small = isinstance(case["expected"], int) and 0 < case["expected"] < 10_000
    return is_small and "/" not in case.get("let", "") and len(case["field"].partition("[")[0]) < 14


def run_imult(binary: str, case: Case) -> tuple[float, float]:
    """The least time of three runs, and the peak memory in MB."""
    with tempfile.TemporaryDirectory() as folder:
        records, peak, times = Path(folder, "case.jsonl"), Path(folder, "peak"), []
        records.write_text(json.dumps(case) + "\n")
        for _ in range(3):
            start = time.perf_counter()
            command = ["/usr/bin/time", "-f", "%M", "-o", str(peak), binary, "check", "--jobs", "1", str(records)]
            if subprocess.run(command, capture_output=True, check=False).returncode:
                sys.exit(f"{case['id']}: imult does not give {case['expected']}")
            times.append(time.perf_counter() - start)
        return min(times), int(peak.read_text().split()[-1]) / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--imult", default="imult")
    parser.add_argument("--limit", type=float, default=2, help="seconds for one run of Singular; 0 leaves it out")
    parser.add_argument("--only", default="", help="a pattern for the ids")
    args = parser.parse_args()
    cases = map(json.loads, (ROOT / "benches/formulas.jsonl").read_text().splitlines())
    start_up = min(run_imult(args.imult, {"id": "start-up", "f": "x", "g": "y", "expected": 1})[0] for _ in range(5))
    times, peaks, ratios, unfinished = [], [], [], []
    print("| Case | imult, ms | Peak memory, MB | Singular, ms |\n|---|---|---|---|")
    for case in (case for case in cases if re.search(args.only, case["id"])):
        whole, peak = run_imult(args.imult, case)
        ours, shown = max(whole - start_up, 5e-4), "out of reach"
        if args.limit and is_in_reach(case):
            theirs = time_singular(case, args.limit)
            shown = f"> {args.limit * 1e3:.0f}" if theirs is None else f"{theirs * 1e3:.1f}"
            unfinished += [args.limit / ours] * (theirs is None)
            ratios += [theirs / ours] if theirs and theirs > 0.01 else []
        times.append(whole)
        peaks.append(peak)
        print(f"| {case['id']} | {ours * 1e3:.1f} | {peak:.0f} | {shown} |", flush=True)
    print(f"\nWith the start-up of {start_up * 1e3:.1f} ms, the median is {statistics.median(times) * 1e3:.1f} ms.")
    print(f"The most are {max(times) * 1e3:.0f} ms and {max(peaks):.0f} MB.")
    if ratios:
        mean, bound = map(statistics.geometric_mean, [ratios, ratios + unfinished])
        print(f"In the {len(ratios)} cases where Singular needs over 10 ms and finishes, the mean ratio is {mean:.1f}.")
        print(f"With the {len(unfinished)} that it does not finish, it is above {bound:.1f}.")


if __name__ == "__main__":
    # A recurrence is followed by recursion.
    sys.setrecursionlimit(1_000_000)
    threading.stack_size(1 << 29)
    with ThreadPoolExecutor(1) as pool:
        pool.submit(main).result()
