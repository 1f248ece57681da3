#!/usr/bin/env python3
"""Time `branches`, the Tjurina number and the generic multiplicity of a family beside Singular, on seeded germs.

Prints Markdown tables. Both sides get one thread, and start-up and parsing are left out. Where Singular gives no
answer within the limit, the limit stands in and the ratio is a lower bound. Exits 1 if the answers differ.
"""

import argparse
import json
import re
import statistics
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from random import Random
from typing import Any

from compare import Row, duration, print_table, ratio

# The mean ratios are over the cases where Singular needs longer than this.
HARD = 0.01


@dataclass
class Task:
    peer: str
    cases: Callable[[Random], Iterator[tuple[str, list[str]]]]
    """Each name with its curves, in text that both systems read alike."""
    ring: str
    routes: list[str]
    """Singular's statements that are timed. They leave a number in n, perhaps by way of `after`."""
    after: str
    words: list[str]
    """The command. Without one, the curve is a record of `batch`."""
    answer: Callable[[dict[str, Any]], tuple[int, float]]


def form(random: Random, low: int, high: int, coefficient: Callable[[], str] | None = None) -> str:
    """Every monomial of the degrees from `low` to `high`."""
    draw = coefficient or (lambda: f"({random.choice([-3, -2, -1, 1, 2, 3])})")
    return "+".join(f"{draw()}*x^{i}*y^{d - i}" for d in range(low, high + 1) for i in range(d + 1))


def nested(depth: int, random: Random) -> str:
    """One branch with so many Puiseux pairs, as a tower of approximate roots."""
    roots, weights = ["x", "y", f"(y^2-{random.randint(1, 3)}*x^3)"], [2, 3]
    for _ in range(depth - 1):
        weights = [2 * weight for weight in weights] + [4 * weights[-1] + 1]
        # The next root is the square of the last, less a monomial in the others of twice its weight.
        rest, factors = 2 * weights[-1], list[str]()
        for n in range(len(weights) - 2, 0, -1):
            if rest // (weights[0] >> n) % 2:
                rest, factors = rest - weights[n], [*factors, roots[n]]
        roots.append(f"({roots[-1]}^2-{'*'.join([*factors, f'x^{rest // weights[0]}'])})")
    return roots[-1]


def germs(random: Random) -> Iterator[tuple[str, list[str]]]:
    for depth in (2, 3, 4):
        yield f"nested/{depth}", [nested(depth, random)]
    for count in (2, 4, 6, 8):
        cusps = (f"((y+{n % 2}*x)^2-{n * n}*x^3+{form(random, 4, 4)})" for n in range(1, count + 1))
        yield f"cusps/{count}", ["*".join(cusps)]
    for count in (4, 8, 12, 16):
        yield (
            f"lines/{count}",
            ["*".join(f"(y-{n}*x)" for n in range(count)) + "+" + form(random, count + 1, count + 2)],
        )
    for contact in (5, 10, 20, 40):
        smooth = f"(y-x+{form(random, 2, 3)})"
        yield f"contact/{contact}", [f"{smooth}^2-x^{2 * contact}"]
    for degree in (2, 3, 4, 5):
        yield f"conjugate/{degree}", [f"(y^{degree}-2*x^{degree})^2+{form(random, 2 * degree + 1, 2 * degree + 2)}"]


def families(random: Random) -> Iterator[tuple[str, list[str]]]:
    def linear() -> str:
        return f"({random.randint(1, 5)}*t+({random.randint(-5, 5)}))"

    for m in (3, 6, 9, 12):
        yield f"dense/{m}", [form(random, m, m + 2, linear) for _ in "fg"]
    for m in (3, 6, 9, 12):
        cone = form(random, m, m, linear)
        yield f"cone/{m}", [f"{cone}+{form(random, m + 1, m + 2, linear)}" for _ in "fg"]
    for contact in (10, 20, 40, 80):
        smooth = f"y-t*x+{form(random, 2, 3, linear)}"
        yield f"contact/{contact}", [smooth, f"({smooth})*(1+x+t*y)+{linear()}*x^{contact}+y^{contact}"]
    for n in (2, 3, 4, 5):
        yield f"cusps/{n}", [f"(y^2-t*x^3)^{n}+{form(random, 3 * n + 1, 3 * n + 2, linear)}" for _ in "fg"]


TASKS = {
    "branches": Task(
        "hnexpansion",
        germs,
        # A first call loads the procedures.
        'LIB "hnoether.lib"; ring r = 0, (x,y), ds; list first = hnexpansion(xy*(x2+y3));',
        ["list L = hnexpansion(I[1]);"],
        'if (typeof(L[1]) == "ring") { def s = L[1]; setring s; n = size(hne); } else { n = size(L); }',
        ["branches"],
        lambda row: (len(row["intersections"]), row["seconds"]),
    ),
    "tjurina": Task(
        "std",
        germs,
        "ring r = 0, (x,y), ds;",
        ['n = vdim(groebner(I + jacob(I[1]), "HC"));', "n = vdim(std(I + jacob(I[1])));"],
        "",
        [],
        lambda row: (row["value"], row["seconds"]),
    ),
    "family": Task(
        "std",
        families,
        "ring r = (0,t), (x,y), ds;",
        ["n = vdim(std(I));"],
        "",
        ["--field", "QQ(t)"],
        lambda row: (row["multiplicity"], row["generic_seconds"]),
    ),
}


def time_imult(binary: str, task: Task, curves: list[str]) -> tuple[int, float]:
    def once() -> tuple[int, float]:
        words = [*task.words, *curves] if task.words else ["batch", "-", "--quantity", "tjurina"]
        # A family still gives its generic value if its jumps run out of time.
        command = [binary, *words, "--json", "--jobs", "1", "--timeout", "1" if "--field" in words else "60"]
        done = subprocess.run(command, input=curves[0], capture_output=True, text=True, check=False)
        if not done.stdout or "error" in (row := json.loads(done.stdout)):
            sys.exit(f"no answer from imult: {done.stdout[:300]}{done.stderr[:300]}")
        return task.answer(row)

    runs = [once()]
    runs += [once() for _ in range(2 * (runs[0][1] < 0.1))]
    return runs[0][0], statistics.median(seconds for _, seconds in runs)


def time_singular(binary: str, task: Task, curves: list[str], limit: float) -> tuple[int, float] | None:
    runs = []
    for route in task.routes:
        script = f"""{task.ring} ideal I = {", ".join(curves)}; int n; system("--ticks-per-sec", 1000000);
            int start = rtimer; {route} start = rtimer - start;
            {task.after}
            "timed", n, start; quit;"""
        try:
            done = subprocess.run(
                [binary, "-q", "--no-rc"], input=script, capture_output=True, text=True, timeout=limit, check=False
            )
        except subprocess.TimeoutExpired:
            continue
        if (found := re.search(r"timed (\d+) (\d+)", done.stdout)) and "? " not in done.stdout:
            runs.append((int(found[1]), int(found[2]) / 1e6))
            # The next route need only run for as long as it could still win.
            limit = min(limit, 2 * runs[-1][1] + 0.3)
    return min(runs, key=lambda run: run[1], default=None)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--imult", default="imult", help="the binary to time (default: the installed one)")
    parser.add_argument("--singular", default="Singular")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", default="", help="a regular expression for names such as branches/cusps/4")
    parser.add_argument("--limit", type=float, default=5, help="seconds for one run of Singular")
    arguments = parser.parse_args()
    for title, task in TASKS.items():
        rows = []
        for name, curves in task.cases(Random(arguments.seed)):
            if re.search(arguments.only, f"{title}/{name}"):
                answer, seconds = time_imult(arguments.imult, task, curves)
                peer = time_singular(arguments.singular, task, curves, arguments.limit)
                if peer and peer[0] != answer:
                    sys.exit(f"{title}/{name}: imult gives {answer}, and Singular {peer[0]}")
                rows.append(Row(name, {"imult": seconds}, peer[1] if peer else arguments.limit, peer is not None))
                print(f"{title}/{name}", duration(seconds), ratio(rows[-1:], "imult"), file=sys.stderr)
        if hard := [row for row in rows if row.peer > HARD]:
            largest = {row.name.split("/")[0]: row for row in rows}.values()
            times = (
                ("> " * (not row.peer_finished) + duration(row.peer), duration(row.ours["imult"])) for row in largest
            )
            print_table(
                [title, f"`{task.peer}`", "imult"],
                [[row.name, *pair] for row, pair in zip(largest, times, strict=True)],
            )
            least = min(hard, key=lambda row: row.ratio("imult"))
            print(f"In the {len(hard)} cases where Singular needs over {duration(HARD)}: {ratio(hard, 'imult')}.")
            print(f"Least gain among those: {least.name} {ratio([least], 'imult')}.\n")


if __name__ == "__main__":
    main()
