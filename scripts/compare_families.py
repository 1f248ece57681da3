#!/usr/bin/env python3
"""Time `genus F --parameters u` on pencils beside Singular, and compare the jumps.

Prints Markdown tables. Singular finds the special values by elimination, factors them, and calls `genus` for each
factor at a root modulo a prime. It eliminates by the discriminant of one projection, by those of two, and by a Groebner
basis if the generic member is smooth; the fastest counts. Times are CPU seconds of all threads less start-up, and never
below 2 ms. Where Singular gives no answer within the limit, the limit stands in. Exits 1 if the jumps differ or imult
gives none.
"""

import argparse
import json
import math
import re
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from random import Random

import plane_curves as curves
from compare import Row, backends_of, duration, print_table, ratio
from compare_plane import HARD, Bench
from plane_curves import Poly

Jumps = list[tuple[int, int]]

COLLISIONS = """
proc collisions(poly f, poly x, poly y) {
    ideal parts = factorize(resultant(f, diff(f, y), y), 1); poly fixed, moving = 1, 1; int i;
    for (i = 1; i <= size(parts); i++) {
        if (diff(parts[i], x) == 0) { fixed = fixed * parts[i]; } else { moving = moving * parts[i]; } }
    if (deg(moving) > 0) { fixed = fixed * resultant(moving, diff(moving, x), x); }
    return(fixed); }
"""
BY_ONE_PROJECTION = COLLISIONS + "poly special = collisions(f, x, y);"
BY_TWO_PROJECTIONS = (
    COLLISIONS
    + """
poly special = gcd(collisions(subst(f, x, x + 2 * y), x, y), collisions(subst(f, y, y + 3 * x), y, x));
"""
)
BY_GROEBNER_BASES = """
ring s = 0, (x, y, z, u), dp; poly f = imap(r, f); poly F = homog(subst(f, u, 0), z) + u * homog(diff(f, u), z);
ideal J = diff(F, x), diff(F, y), diff(F, z);
poly special = eliminate(subst(J, z, 1), x * y)[1] * eliminate(subst(subst(J, z, 0), y, 1), x)[1];
setring r; poly special = imap(s, special);
"""
GENERA = """
proc genusAt(poly f, poly p) {
    int n = 32003;
    while (1) {
        ring small = n, (x, y, u), dp; ideal parts = factorize(imap(r, p), 1); poly f = imap(r, f);
        for (int i = 1; i <= size(parts); i++) { if (deg(parts[i]) == 1) {
            f = reduce(f, std(parts[i])); ring plane = n, (x, y), dp; return(genus(imap(small, f))); } }
        setring r; kill small, i; n = prime(n - 1); } }
int general = genusAt(f, u - 12345); ideal factors = factorize(special, 1); int j, found;
for (j = 1; j <= size(factors); j++) { if (deg(factors[j]) > 0) {
    found = genusAt(f, factors[j]); if (found != general) { "jump", deg(factors[j]), found; } } }
"done";
"""


def pencils(seed: int) -> Iterator[tuple[str, Poly, Poly, bool]]:
    """Each pencil f + u g with its name, and whether its generic member is smooth."""

    def draw(name: str, degree: int, order: int = 0) -> Poly:
        terms = curves.dense(degree, Random(f"{seed} {name}"), 9)
        return {monomial: c for monomial, c in terms.items() if sum(monomial) >= order}

    for degree in (3, 4, 5, 6, 7):
        yield f"dense/{degree}", draw(f"f{degree}", degree), draw(f"g{degree}", degree), True
    for order, degree in ((2, 4), (2, 5), (3, 5), (3, 6), (4, 6), (5, 7)):
        yield f"point-{order}/{degree}", draw(f"p{degree}", degree, order), draw(f"q{degree}", degree, order), False
    for degree in (1, 2):
        a, b = draw(f"a{degree}", degree), draw(f"b{degree}", degree + 1)
        cube = curves.product([a, a, a, draw(f"c{degree}", 2 - degree)])
        yield f"cusps/{2 * degree + 2}", cube, curves.mul(b, b), False
    for degree in (7, 15, 31):
        f = {(i, 0): c for (i, j), c in draw(f"h{degree}", degree).items() if j == 0}
        yield f"hyperelliptic/{degree}", curves.add(f, {(0, 2): 1}), {(1, 0): 1, (2, 0): 1}, False
    for degree in (12, 60):
        yield f"superelliptic/{degree}", {(0, degree): 1, (degree - 1, 0): 1, (0, 0): 1}, {(1, 0): 1}, False
    for degree in (5, 9, 13):
        yield f"dwork/{degree}", {(degree, 0): 1, (0, degree): 1, (0, 0): 1}, {(2, 2): 1}, False


def peer(bench: Bench, binary: str, text: str, is_smooth: bool) -> tuple[float, Jumps] | None:
    """Singular's best time, and the degree and the genus of each jump."""

    def command(code: str) -> list[str]:
        script = f'LIB "normal.lib"; ring r = 0, (x, y, u), dp; {code} quit;'
        return [binary, "-q", "--no-rc", bench.saved("script", script)]

    start, found = bench.timed(command("")).seconds, list[tuple[float, Jumps]]()
    for route in [BY_ONE_PROJECTION, BY_TWO_PROJECTIONS, BY_GROEBNER_BASES][: 2 + is_smooth]:
        limit = min([bench.limit] + [math.ceil(start + run[0]) for run in found])
        run = bench.timed(command(f"poly f = {text}; {route} {GENERA}"), start, limit)
        if run.output and "done" in run.output and "?" not in run.output:
            jumps = re.findall(r"^jump (\d+) (-?\d+)", run.output, re.MULTILINE)
            found.append((run.seconds, sorted((int(degree), int(genus)) for degree, genus in jumps)))
    return min(found, default=None)


def race(bench: Bench, arguments: argparse.Namespace, backends: list[str]) -> bool:
    start = bench.timed([arguments.imult, "x", "y"]).seconds
    rows, lines, agree = list[Row](), list[list[str]](), True
    for name, f, g, is_smooth in pencils(arguments.seed):
        if not re.search(arguments.only, name):
            continue
        text = f"{curves.text(f)} + u*({curves.text(g)})"
        theirs, times = peer(bench, arguments.singular, text, is_smooth), dict[str, float]()
        for backend in backends:
            words = ["genus", "@" + bench.saved("curve", text), "--parameters", "u", "--json", "--backend", backend]
            run = bench.timed([arguments.imult, *words], start, 100)
            jumps = json.loads(run.output)["jumps"] if run.output else None
            # Singular has a genus of its own for a member with a repeated component.
            repeated = sum(jump["genus"] is None for jump in jumps or [])
            ours = sorted((jump["degree"], jump["genus"]) for jump in jumps or [] if jump["genus"] is not None)
            if jumps is None or (theirs and ours != theirs[1] and not (repeated and set(ours) <= set(theirs[1]))):
                agree = False
                print(f"{name}: imult has {jumps and ours}, and Singular {theirs}", file=sys.stderr)
            times[backend] = run.seconds
        rows.append(Row(name, times, theirs[0] if theirs else bench.limit, theirs is not None))
        lines.append([name, "> " * (not theirs) + duration(rows[-1].peer), *map(duration, times.values())])
    print_table(["pencil", "Singular", *backends], lines)
    if hard := [row for row in rows if row.peer > HARD]:
        least = [ratio([min(hard, key=lambda row: row.ratio(backend))], backend) for backend in backends]
        means = [ratio(hard, backend) for backend in backends]
        print_table([f"{len(hard)} cases over {HARD} s", *backends], [["mean", *means], ["least", *least]])
    return agree


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--imult", default="imult", help="the binary to time (default: the installed one)")
    parser.add_argument("--singular", default="Singular")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", default="", help="a regular expression for names such as dense/5")
    parser.add_argument("--limit", type=int, default=10, help="CPU seconds for one run of Singular")
    arguments = parser.parse_args()
    backends = backends_of(arguments.imult)
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(not race(Bench(Path(folder), arguments.limit), arguments, backends))


if __name__ == "__main__":
    main()
