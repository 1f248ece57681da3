#!/usr/bin/env python3
"""Look for cliffs: time imult on many seeded pairs of curves, and race the slow ones against Singular.

A pair is a cliff if imult needs over 50 ms for it, and more than Singular. Both sides get one thread, and start-up and
parsing are left out. A sample of the quick pairs goes to Singular too, to compare the answers. With --methods,
the default may take at most ten times as long as any other method, above 10 ms. Exits 1 if either comparison fails.
"""

import argparse
import json
import statistics
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import reduce
from random import Random

from compare import Case, duration, print_table, time_singular

SLOW = 0.05
SAMPLE = 50
# Above this time, the default may take at most so many times as long as any other method.
NOTICEABLE, MOST_RATIO = 0.01, 10
FIELDS = {
    "QQ": 14,
    "QQ[a]/(a^2+1)": 2,
    "QQ[a]/(3*a^2-2)": 1,
    "QQ[a]/(a^2-2147483647)": 1,
    "QQ[a]/(2*a^3+3*a+7)": 1,
    "QQ[a]/(a^5-a-1)": 1,
    "GF(2)": 1,
    "GF(3)": 1,
    "GF(7)": 1,
    "GF(32003)": 2,
    "GF(2147483647)": 1,
    "GF(2)[a]/(a^3+a+1)": 1,
    "GF(32003)[a]/(a^2+1)": 1,
}
# The most words that a curve may take once it is expanded, by a rough count.
MOST_WORDS = 60_000


@dataclass(frozen=True)
class Poly:
    """Text that both systems expand alike, with bounds on the degrees in x and y, the terms and the bits."""

    text: str
    degrees: tuple[int, int] = (0, 0)
    terms: int = 1
    bits: int = 0

    def __add__(self, other: "Poly") -> "Poly":
        degrees = (max(self.degrees[0], other.degrees[0]), max(self.degrees[1], other.degrees[1]))
        return Poly(f"({self.text}+{other.text})", degrees, self.terms + other.terms, max(self.bits, other.bits) + 1)

    def __mul__(self, other: "Poly") -> "Poly":
        i, j = self.degrees[0] + other.degrees[0], self.degrees[1] + other.degrees[1]
        terms = min(self.terms * other.terms, (i + 1) * (j + 1))
        return Poly(f"{self.text}*{other.text}", (i, j), terms, self.bits + other.bits)

    def __pow__(self, n: int) -> "Poly":
        i, j = n * self.degrees[0], n * self.degrees[1]
        terms = min((n + 1) ** min(self.terms - 1, 3), (i + 1) * (j + 1))
        return Poly(f"({self.text})^{n}", (i, j), terms, n * self.bits)


class Plane:
    """A field, a point, and curved local coordinates x and y there."""

    def __init__(self, random: Random) -> None:
        self.random = random
        [self.field] = random.choices(list(FIELDS), list(FIELDS.values()))
        self.height = random.choices([2, 5, 31, 90], [12, 4, 2, 1])[0]
        self.size = random.choice([1, 2, 3, 4, 6])
        point = [self.number() if random.random() < 0.15 else None for _ in "xy"]
        self.point = [c.text if c else "0" for c in point]
        x, y = (Poly(name, degrees) for name, degrees in (("x", (1, 0)), ("y", (0, 1))))
        x, y = (v + Poly(f"(-{c.text})", bits=c.bits) if c else v for v, c in zip((x, y), point, strict=True))
        for _ in range(random.choice([0, 1, 1, 2, 2, 3])):
            term = random.choice([y, y, y**2, y**3, x * y, x**2])
            x, y = y, x + self.number() * term
        self.x, self.y = x, y

    def number(self) -> Poly:
        """Not zero, unless the characteristic is small."""
        random = self.random
        bits = self.height if random.random() < 0.4 else 2
        text = str(random.choice([-1, 1]) * random.randrange(1, 1 << bits))
        if self.field.startswith("GF"):
            text, bits = str(int(text) % 1_000_000 | 1), 0
        elif random.random() < 0.1:
            text, bits = f"{text}/{random.randrange(2, 1 << bits)}", 2 * bits
        if "[a]" in self.field and random.random() < 0.4:
            text, bits = f"{text}+({random.choice([-1, 1, 3])})*a", bits + 3
        return Poly(f"({text})", bits=bits)

    def up_to(self, low: int, factor: int) -> int:
        return self.random.randint(low, low + factor * self.size)

    def monomial(self, degree: int) -> Poly:
        i = self.random.choice([0, degree, self.random.randint(0, degree)])
        return self.number() * self.x**i * self.y ** (degree - i)

    def terms(self, count: int, low: int, high: int) -> Poly:
        return reduce(Poly.__add__, (self.monomial(self.random.randint(low, high)) for _ in range(count)))

    def unit(self) -> Poly:
        return Poly("1") + self.terms(self.random.randint(1, 3), 1, 2) if self.random.random() < 0.6 else Poly("1")

    def branch(self) -> Poly:
        """Smooth, or a cusp, or with conjugate tangents; and perhaps a power of that, perturbed."""
        p, q = self.random.choice([(1, 1), (1, 2), (1, 5), (2, 2), (2, 3), (2, 5), (3, 3), (3, 4), (3, 7), (4, 4)])
        curve = self.y**p + self.number() * self.x**q
        for _ in range(self.random.choice([0, 0, 1, 1, 2])):
            power = self.random.choice([1, 2, 2, 3])
            q = q * power + self.random.randint(1, 3)
            curve = curve**power + self.terms(self.random.randint(1, 3), q, q + 2)
        return curve

    def germ(self) -> Poly:
        return reduce(Poly.__mul__, (self.branch() for _ in range(self.random.choice([1, 1, 2, 3]))))

    def tail(self) -> Poly:
        low = self.up_to(4, 15)
        return self.terms(self.random.randint(1, 2), low, low + 5)


def neighbours(p: Plane) -> tuple[Poly, Poly]:
    core = p.germ()
    return core ** p.random.randint(1, 2) + p.tail(), core ** p.random.randint(1, 3) + p.tail()


def multiple(p: Plane) -> tuple[Poly, Poly]:
    f = p.germ()
    return f, f * p.random.choice([p.unit, p.branch])() + p.tail()


def powers(p: Plane) -> tuple[Poly, Poly]:
    core = p.branch()
    return core ** p.random.randint(1, 3) * p.branch(), core + p.tail()


def contact(p: Plane) -> tuple[Poly, Poly]:
    f = p.y + p.number() * p.x ** p.up_to(2, 3)
    return f, f * p.unit() + p.number() * p.y ** p.up_to(2, 3)


def shared(p: Plane) -> tuple[Poly, Poly]:
    (f, g), common = p.random.choice([neighbours, multiple, cones])(p), p.random.choice([p.branch, p.unit])()
    return f * common, g * common


def cones(p: Plane) -> tuple[Poly, Poly]:
    order = p.up_to(2, 3)
    core = p.terms(2 * order, order, order + 1)
    f, g = (core * p.terms(3, 1, 2) + p.terms(2 * order, order + 3, 2 * order + 4) for _ in "fg")
    return f, g


def sparse(p: Plane) -> tuple[Poly, Poly]:
    f, g = (p.terms(p.random.randint(2, 6), 1, p.up_to(5, 40)) + p.y ** p.up_to(1, 8) for _ in "fg")
    return f, g + p.x ** p.up_to(1, 30)


SHAPES: list[Callable[[Plane], tuple[Poly, Poly]]] = [neighbours, multiple, powers, contact, shared, cones, sparse]


def pairs(seed: int, count: int) -> Iterator[Case]:
    for number in range(count):
        random, shape = Random(f"{seed}/{number}"), SHAPES[number % len(SHAPES)]
        while True:
            plane = Plane(random)
            f, g = (curve * plane.unit() for curve in shape(plane))
            if all(c.terms * (4 + c.bits // 64) * (1 + 2 * ("[a]" in plane.field)) <= MOST_WORDS for c in (f, g)):
                break
        yield {"id": f"{shape.__name__}/{number}", "f": f.text, "g": g.text, "field": plane.field, "point": plane.point}


def run_imult(command: list[str], cases: list[Case], limit: float) -> list[tuple[int | str | None, float]]:
    """Each answer with its time. Where there is none, the limit stands in."""
    records = "".join(json.dumps(case) + "\n" for case in cases)
    done = subprocess.run(
        [*command, "--timeout", str(limit)], input=records, capture_output=True, text=True, check=False
    )
    rows = [json.loads(line) for line in done.stdout.splitlines()]
    if len(rows) != len(cases):
        sys.exit(f"imult answered {len(rows)} of {len(cases)} pairs: {done.stderr[:300]}")
    return [(row["multiplicity"], row["seconds"]) if "multiplicity" in row else (None, limit) for row in rows]


def behind_a_method(command: list[str], cases: list[Case], runs: list[tuple[int | str | None, float]]) -> list[str]:
    """A line for each pair on which some other method is far quicker than the default, or finds another answer."""
    faults = []
    for case, (answer, seconds) in zip(cases, runs, strict=True):
        if seconds <= NOTICEABLE:
            continue
        for method in ("fulton", "resultant", "puiseux"):
            # The limit is for the expansion too.
            [(other, time)] = run_imult([*command, "--method", method], [case], seconds / MOST_RATIO + 0.05)
            if other is not None and (time * MOST_RATIO < seconds or answer not in (None, other)):
                faults.append(f"{case['id']}: {answer} in {duration(seconds)}, {method} {other} in {duration(time)}")
    return faults


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--imult", default="imult", help="the binary to time (default: the installed one)")
    parser.add_argument("--backend", default="auto")
    parser.add_argument("--singular", default="Singular")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=10_000)
    parser.add_argument("--limit", type=float, default=2, help="seconds for one pair, its expansion included")
    parser.add_argument("--methods", action="store_true", help="race the other methods too")
    parser.add_argument("--print", action="store_true", help="instead, print the pairs as records for `imult batch`")
    arguments = parser.parse_args()
    cases = list(pairs(arguments.seed, arguments.count))
    if arguments.print:
        print(*map(json.dumps, cases), sep="\n")
        return
    command = [arguments.imult, "batch", "-", "--json", "--jobs", "1", "--backend", arguments.backend]
    runs, cliffs, compared = run_imult(command, cases, arguments.limit), [], 0
    for number, (case, (answer, seconds)) in enumerate(zip(cases, runs, strict=True)):
        if seconds <= SLOW and number % SAMPLE:
            continue
        # Singular has to start and to expand the curves too.
        peer = time_singular(arguments.singular, case, 2 * seconds + 0.2)
        if peer and answer is not None:
            compared += 1
            if peer.answer != answer:
                sys.exit(f"{case['id']}: imult gives {answer}, and Singular {peer.answer}")
        if peer and seconds > max(SLOW, peer.seconds):
            cliffs.append((seconds, case, answer, peer.seconds))
    times = [seconds for _, seconds in runs]
    print(f"{len(cases):,} pairs: median {duration(statistics.median(times))}, all {duration(sum(times))}.")
    print(f"{sum(t > SLOW for t in times)} over {duration(SLOW)}, {sum(a is None for a, _ in runs)} with no answer.")
    print(f"{len(cliffs)} cliffs. Singular agrees on all {compared} pairs that both answered.\n")
    lines = [
        [case["id"], case["field"], "> " * (answer is None) + duration(ours), duration(theirs)]
        for ours, case, answer, theirs in sorted(cliffs, key=lambda cliff: (-cliff[0], cliff[3]))[:10]
    ]
    print_table(["Pair", "Field", "imult", "Singular"], lines)
    if arguments.methods:
        faults = behind_a_method(command, cases, runs)
        print(f"\nOf {sum(t > NOTICEABLE for t in times)} pairs over {duration(NOTICEABLE)}, {len(faults)} are behind.")
        if faults:
            sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
