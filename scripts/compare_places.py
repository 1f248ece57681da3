#!/usr/bin/env python3
"""Time the commands about places beside the faster of Sage and Singular, or compare the answers on seeded curves.

Prints Markdown tables. The peers are Sage's curves and function fields, and Singular's brnoeth.lib and
paraplanecurves.lib. Times are CPU seconds of all threads less start-up, and never below 2 ms. Where no peer answers
within the limit, the limit stands in and the ratio is a lower bound. Exits 1 if an answer differs or imult gives none.
"""

import argparse
import json
import math
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from random import Random
from typing import Any

import plane_curves as curves
from compare import Row, backends_of, duration, print_table, ratio
from compare_plane import FLOOR, HARD, Bench
from plane_curves import Poly


@dataclass
class Case:
    """One question to the three systems. Their answers are compared as text, without spaces and brackets."""

    name: str
    f: Poly
    order: int
    """That of the field, or 0 for Q."""
    words: list[str]
    """The command and its options, without the curve and the field."""
    answer: Callable[[dict[str, Any]], object] = lambda row: row["value"]
    """The answer in the JSON that the command prints."""
    sage: str = ""
    """Python code that has the field k and f in k[x, y], and sets `answer`. In a sample, `row` is imult's JSON."""
    singular: str = ""
    """Code that has f over the prime field, and defines `answer`."""


@dataclass
class Task:
    cases: Callable[[Random], Iterator[Case]]
    """The benchmark. Each family rises in size."""
    sample: Callable[[Random], Case]
    """A small random case. It is passed over if imult refuses the curve as reducible."""


def characteristic(order: int) -> int:
    return next((p for p in range(2, math.isqrt(order) + 1) if order % p == 0), order)


def sheared(f: Poly) -> Poly:
    """The curve at (x + y, x + 2y), where its form does not show."""
    u, v = curves.add(curves.X, curves.Y), curves.combine((1, curves.X), (2, curves.Y))
    return curves.combine(*((c, curves.product([u] * i + [v] * j)) for (i, j), c in f.items()))


def singular_curve(random: Random, degree: int) -> Poly:
    """A curve that is monic in y, is singular at the origin, and most often at infinity or at conjugate points too."""
    lower = {m: c for m, c in curves.dense(degree, random, 9).items() if sum(m) >= 2 and m[1] < degree - 1}
    if random.random() < 0.5:
        node = curves.add(curves.mul(curves.X, curves.X), {(1, 0): 1, (0, 0): random.randint(1, 3)})
        lower = curves.add({(0, 2): 1}, curves.product([node, node, {(2, 0): 1, (random.randint(2, 3), 0): 1}]))
    return curves.add({m: c for m, c in lower.items() if random.random() < 0.9}, {(0, degree - 1): 1})


def hyperelliptic(random: Random, genus: int) -> Poly:
    return {(0, 2): 1, (0, 1): 1, (2 * genus + 1, 0): 1} | {(i, 0): random.randint(1, 99) for i in range(2 * genus + 1)}


def counting_places(order: int, most: int) -> str:
    """Singular code that sets N(n) to the number of places over the extension of degree n, for n up to `most`."""
    r = round(math.log(order, characteristic(order)))
    degrees = [d for d in range(1, r * most + 1) if any(r * n % d == 0 for n in range(1, most + 1))]
    return f"""list C = NSplaces(intvec({str(degrees)[1:-1]}), Adj_div(f)); int n, i; bigint N(1..{most});
        for (n = 1; n <= {most}; n++) {{ for (i = 1; i <= size(C[3]); i++) {{
            if (({r} * n) % C[3][i][1] == 0) {{ N(n) = N(n) + C[3][i][1]; }} }} }}"""


def number_of_points(name: str, f: Poly, order: int) -> Case:
    return Case(name, f, order, ["number_of_points"], sage="answer = Curve(f).projective_closure().count_points(1)")


def rational_places(name: str, f: Poly, order: int) -> Case:
    sage = "answer = len(Curve(f).function_field().places(1))"
    singular = counting_places(order, 1) + "def answer = N(1);"
    return Case(name, f, order, ["rational_places"], sage=sage, singular=singular)


def l_polynomial(name: str, f: Poly, order: int, genus: int | None = None) -> Case:
    """Singular takes part if the genus is given."""
    newton = f"""bigint q = {order}; list answer = bigint(1);
        for (n = 1; n <= {genus}; n++) {{ answer[n + 1] = bigint(0);
            for (i = 1; i <= n; i++) {{ answer[n + 1] = answer[n + 1] + (N(i) - q^i - 1) * answer[n + 1 - i]; }}
            answer[n + 1] = answer[n + 1] div n; }}
        for (n = 1; n <= {genus}; n++) {{ answer[{genus} + n + 1] = q^n * answer[{genus} - n + 1]; }}"""
    sage = "answer = Curve(f).function_field().L_polynomial().list()"
    singular = counting_places(order, genus) + newton if genus else ""
    return Case(name, f, order, ["l_polynomial"], sage=sage, singular=singular)


def point_counts(random: Random) -> Iterator[Case]:
    for degree, orders in ((4, [101, 1009, 10007, 100003]), (12, [101, 1009, 10007]), (5, [2**8, 3**7, 2**14])):
        f = curves.dense(degree, random, 999)
        yield from (number_of_points(f"dense-{degree}/{order}", f, order) for order in orders)


def place_counts(random: Random) -> Iterator[Case]:
    for q in (3, 5, 8):
        yield rational_places(f"hermitian/{q * q}", plane_hermitian(q), q * q)
    for root in (2, 4):
        yield rational_places(f"suzuki/{2 * root**2}", curves.suzuki(root)[0], 2 * root**2)
    for order in (11, 101, 1009):
        yield rational_places(f"torsion-17/{order}", curves.torsion(17)[0], order)
    for order in (31, 307, 3001):
        yield rational_places(f"sheared/{order}", sheared(hyperelliptic(random, 3)), order)


def l_polynomials(random: Random) -> Iterator[Case]:
    for order in (2, 5, 11, 23):
        yield l_polynomial(f"klein/{order}", {(3, 1): 1, (0, 3): 1, (1, 0): 1}, order, 3)
    for genus in (4, 7, 10):
        yield l_polynomial(f"hyperelliptic/{genus}", hyperelliptic(random, genus), 2, genus)
    for order in (2, 3, 5):
        f, genus = curves.torsion(17)
        yield l_polynomial(f"torsion-17/{order}", f, order, genus)


def sampler(case: Callable[[str, Poly, int], Case], degrees: list[int], orders: list[int]) -> Callable[[Random], Case]:
    return lambda random: case("sample", singular_curve(random, random.choice(degrees)), random.choice(orders))


Point = tuple[int, int, int]
INFINITY = (0, 1, 0)
SAGE_PLACE = """C = Curve(f); K = C.function_field()
place = lambda a, b, c: C(a, b).place() if c else C.places_at_infinity()[0]
"""
SINGULAR_PLACE = """list C = NSplaces(1, Adj_div(f)); def R = C[1][2];
    proc numbered(int a, int b, int c) { def S = C[5][1][1]; setring S; int i; list P;
        for (i = 1; i <= size(C[3]); i++) { if (C[3][i][1] == 1) { P = POINTS[C[3][i][2]];
            if (P[1] == a && P[2] == b && P[3] == c) { return(i); } } } }"""


def adjoints(name: str, f: Poly, order: int) -> Case:
    sage = "K = Curve(f).function_field(); answer = len(K.basis_of_holomorphic_differentials())"
    singular = """int d = deg(f); ring s = 0, (x, y, z), dp; ideal I = std(adjointIdeal(homog(imap(r, f), z)));
        int answer = (d - 1) * (d - 2) div 2 - size(kbase(I, d - 3));"""
    return Case(name, f, order, ["adjoints"], lambda row: len(row["adjoints"]), sage, "" if order else singular)


def weierstrass_semigroup(name: str, f: Poly, order: int, point: Point) -> Case:
    """The answer is the list of gaps. A point at infinity must be the only place there."""

    def gaps(row: dict[str, Any]) -> list[int]:
        members, end = {0}, row["value"][0] * row["value"][-1]
        for n in range(1, end):
            members |= {n} if any(n - generator in members for generator in row["value"]) else set()
        return [n for n in range(end) if n not in members]

    singular = f"""{SINGULAR_PLACE} int p = numbered{point}; setring R; int n, i = 0, 1; list answer;
        list W = Weierstrass(p, 2 * C[2][2], C)[1];
        for (n = 0; n < 2 * C[2][2]; n++) {{ if (W[i] == n) {{ i++; }} else {{ answer = answer + list(n); }} }}
        if (size(answer) != C[2][2]) {{ ERROR("the gaps are not as many as Singular's own genus"); }}"""
    words = ["weierstrass_semigroup", "--at", ":".join(map(str, point))]
    return Case(name, f, order, words, gaps, f"{SAGE_PLACE}answer = place{point}.gaps()", singular if order else "")


def riemann_roch(name: str, f: Poly, order: int, divisor: dict[Point, int]) -> Case:
    """The answer is the dimension. A point at infinity must be the only place there."""
    text = " ".join(f"{times:+}*({a}:{b}:{c})" for (a, b, c), times in divisor.items())
    sage = f"{SAGE_PLACE}D = sum(place(*p).divisor(n) for p, n in {divisor}.items())"
    sage += "; answer = len(D.basis_function_space())"
    terms = " ".join(f"G[numbered{point}] = {times};" for point, times in divisor.items())
    singular = f"{SINGULAR_PLACE} intvec G; {terms} setring R; int answer = size(BrillNoether(G, C));"
    words = ["riemann-roch", "--divisor", text]
    return Case(name, f, order, words, lambda row: row["dimension"], sage, singular if order else "")


def pointed(f: Poly) -> Poly:
    """The curve with other terms in x^2, x^3, y^2 and y^3, so that it is smooth at (1, 0) and (0, 1) in any field."""
    for monomial in (lambda n: (n, 0), lambda n: (0, n)):
        on_axis = [f.get(monomial(n), 0) for n in range(max(map(sum, f)) + 1)]
        value, slope = sum(on_axis), sum(n * c for n, c in enumerate(on_axis))
        f = curves.add(f, {monomial(2): slope - 1 - 3 * value, monomial(3): 1 - slope + 2 * value})
    return f


def plane_hermitian(q: int) -> Poly:
    return {(0, q): 1, (0, 1): 1, (q + 1, 0): -1}


def adjoint_cases(random: Random) -> Iterator[Case]:
    for level in (13, 17, 19):
        yield from (adjoints(f"torsion-{level}/{order}", curves.torsion(level)[0], order) for order in (101, 0))
    for genus in (2, 4):
        yield adjoints(f"sheared-{genus}/0", sheared(hyperelliptic(random, genus)), 0)
    for degree in (6, 8):
        yield from (adjoints(f"nodal-{degree}/{q}", singular_curve(random, degree), q) for q in (49, 0))
    for order in (10007, 0):
        yield adjoints(f"dual-cubic/{order}", curves.dual(3, random)[0], order)
    for root in (2, 4):
        yield adjoints(f"suzuki/{2 * root**2}", curves.suzuki(root)[0], 2 * root**2)


def semigroup_cases(random: Random) -> Iterator[Case]:
    for q in (3, 5, 8, 13):
        yield weierstrass_semigroup(f"hermitian/{q * q}", plane_hermitian(q), q * q, INFINITY)
    for root in (2, 4):
        yield weierstrass_semigroup(f"suzuki/{2 * root**2}", curves.suzuki(root)[0], 2 * root**2, INFINITY)
    for degree, orders in ((5, [2, 31, 0]), (7, [3, 31, 0]), (10, [31])):
        f = pointed(singular_curve(random, degree))
        yield from (weierstrass_semigroup(f"singular-{degree}/{order}", f, order, (1, 0, 1)) for order in orders)


def riemann_roch_cases(random: Random) -> Iterator[Case]:
    for times in (10, 100):
        yield riemann_roch(f"klein/{times}", {(3, 1): 1, (0, 3): 1, (1, 0): 1}, 8, {(0, 0, 1): times})
    for q, times in ((4, 40), (8, 200), (13, 500)):
        yield riemann_roch(f"hermitian/{q * q}", plane_hermitian(q), q * q, {INFINITY: times})
        yield riemann_roch(f"hermitian-two-points/{q * q}", plane_hermitian(q), q * q, {INFINITY: times, (0, 0, 1): 9})
    for root, times in ((2, 50), (4, 400)):
        yield riemann_roch(f"suzuki/{2 * root**2}", curves.suzuki(root)[0], 2 * root**2, {INFINITY: times})
    for genus in (3, 10):
        f = hyperelliptic(random, genus) | {(0, 0): 0}
        yield riemann_roch(f"hyperelliptic-{genus}/0", f, 0, {INFINITY: 5 * genus})
        yield riemann_roch(f"hyperelliptic-affine-{genus}/0", f, 0, {(0, 0, 1): 4 * genus})
    for degree, order, times in (
        (4, 0, 6),
        (4, 0, 30),
        (6, 0, 15),
        (5, 31, 20),
        (5, 31, 200),
        (8, 31, 50),
        (8, 49, 50),
    ):
        f, divisor = pointed(singular_curve(random, degree)), {(1, 0, 1): times, (0, 1, 1): -2}
        yield riemann_roch(f"singular-{degree}-{times}/{order}", f, order, divisor)


def pointed_sample(random: Random) -> tuple[str, Poly, int]:
    order = random.choice([2, 3, 5, 7, 13, 4, 9, 0])
    return "sample", pointed(singular_curve(random, random.choice([4, 5, 6] if order else [4, 5]))), order


def adjoint_sample(random: Random) -> Case:
    """Sage tests that each of imult's adjoints gives a holomorphic differential."""
    case = adjoints(*pointed_sample(random))
    case.sage += """
of = lambda text: Curve(f).function(f.parent()(text))
forms = [of(A) / of(f.derivative(y)) * of(x).differential() for A in row["adjoints"]]
answer = answer if all(form.divisor().is_effective() for form in forms) else 'a pole'"""
    return case


def semigroup_sample(random: Random) -> Case:
    return weierstrass_semigroup(*pointed_sample(random), (1, 0, 1))


def riemann_roch_sample(random: Random) -> Case:
    """Sage tests that imult's functions are a basis of its own space."""
    case = riemann_roch(
        *pointed_sample(random), {(1, 0, 1): random.choice([1, 2, 3, 5, 8, 20]), (0, 1, 1): random.randint(-3, 4)}
    )
    case.sage += """
names = {"x": C.function(x), "y": C.function(y), "a": k.gen()}
functions = [K(eval(text.replace("^", "**"), names)) for text in row["basis"]]
V, _, coordinates = D.function_space()
is_basis = all((g.divisor() + D).is_effective() for g in functions) and V.span(map(coordinates, functions)) == V
answer = answer if is_basis else 'no basis'"""
    return case


def parametrize(name: str, f: Poly, order: int = 0) -> Case:
    """The answer is whether the field is extended. Sage only calls Singular's procedure, so it is not timed."""
    singular = """ring s = 0, (x, y, z), dp; def R = paraPlaneCurve(homog(imap(r, f), z)); setring R;
        int answer = npars(R);"""
    return Case(name, f, order, ["parametrize"], lambda row: int(bool(row["reason"])), "", "" if order else singular)


def inverted(f: Poly, random: Random) -> Poly:
    """The curve at (a + 1/x, b + 1/y), which is birational to it and has about twice the degree."""
    m, n = (max(exponents) for exponents in zip(*f, strict=True))
    a, b = curves.units(random, 2, 3)
    u, v = {(0, 0): 1, (1, 0): a}, {(0, 0): 1, (0, 1): b}
    return curves.combine(*((c, curves.product([u] * i + [v] * j + [{(m - i, n - j): 1}])) for (i, j), c in f.items()))


def rose(petals: int) -> Poly:
    """The curve r = cos(n·θ), for an odd number n of petals."""
    real_part = {(petals - j, j): (-1) ** (j // 2) * math.comb(petals, j) for j in range(0, petals, 2)}
    return curves.sub(curves.product([{(2, 0): 1, (0, 2): 1}] * ((petals + 1) // 2)), real_part)


def parametrize_cases(random: Random) -> Iterator[Case]:
    for digits in (2, 8):
        yield parametrize(f"conic/{digits}", curves.dense(2, random, 10**digits))
    yield parametrize("lemniscate", {(4, 0): 1, (2, 2): 2, (0, 4): 1, (2, 0): -1, (0, 2): 1})
    sphere = {(2, 0): 1, (0, 2): 1, (0, 0): -1}
    yield parametrize("astroid", curves.add(curves.product([sphere] * 3), {(2, 2): 27}))
    yield from (parametrize(f"rose/{petals}", rose(petals)) for petals in (5, 9, 15))
    yield from (parametrize(f"cusp/{n}", sheared({(0, 2): 1, (n, 0): -1})) for n in (5, 9, 15))
    f = {(2, 0): 1, (0, 2): 1, (0, 0): -7}
    for degree in (4, 8):
        f = sheared(inverted(f, random))
        yield parametrize(f"no-place/{degree}", f)
    yield from (parametrize(f"nodal/{n}", curves.rational(n, random)[0]) for n in (4, 5, 6, 7, 8, 10, 12, 16))


def parametrize_sample(random: Random) -> Case:
    """Sage tests imult's map. Over Q, Singular decides whether the field must be extended."""
    conic, order = curves.dense(2, random, 9), random.choice([0, 0, 0, 0, 2, 3, 7, 4])
    choices = [conic, sheared(inverted(conic, random)), curves.rational(random.randint(3, 5), random)[0]]
    case = parametrize("sample", random.choice(choices), order)
    case.sage = """
from sage.repl.preparse import preparse
exact = lambda text, names: eval(preparse(text), globals() | names)
K = NumberField(exact(row["field"][6:], {"a": polygen(QQ)}), "a") if row["reason"] else k
t = K["t"].fraction_field().gen()
u, v = (t.parent()(exact(row[name], {"t": t, "a": K.gen()})) for name in "xy")
degrees = [max(0, g.numerator().degree(), g.denominator().degree()) for g in (v, u)]
answer = int(K is not k) if f(u, v) == 0 and degrees == list(f.degrees()) else 'no parametrisation'"""
    return case


TASKS = {
    "adjoints": Task(adjoint_cases, adjoint_sample),
    "weierstrass_semigroup": Task(semigroup_cases, semigroup_sample),
    "riemann-roch": Task(riemann_roch_cases, riemann_roch_sample),
    "number_of_points": Task(point_counts, sampler(number_of_points, [3, 5, 8], [2, 3, 13, 101, 4, 27, 49, 256, 729])),
    "rational_places": Task(place_counts, sampler(rational_places, [4, 5, 6], [2, 3, 5, 7, 13, 4, 8, 9])),
    "l_polynomial": Task(l_polynomials, sampler(l_polynomial, [4, 5], [2, 3, 4])),
    "parametrize": Task(parametrize_cases, parametrize_sample),
}


@dataclass
class Run:
    answer: str
    seconds: float

    def __post_init__(self) -> None:
        self.answer, self.seconds = re.sub(r"[\s\[\]]", "", self.answer), max(self.seconds, FLOOR)


class Systems:
    def __init__(self, bench: Bench, arguments: argparse.Namespace) -> None:
        self.bench, self.arguments = bench, arguments
        self.row: object = None
        """What imult printed last."""
        command = [arguments.sage, "-python", str(Path(__file__).with_name("sage_timer.py"))]
        self.timer = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        self.imult_start = bench.timed([arguments.imult, "x", "y"]).seconds
        self.singular_start = bench.timed(self.singular_command("")).seconds

    def singular_command(self, code: str) -> list[str]:
        script = f'LIB "brnoeth.lib"; LIB "paraplanecurves.lib"; printlevel = -1; {code}\nquit;'
        return [self.arguments.singular, "-q", "--no-rc", self.bench.saved("script", script)]

    def singular(self, case: Case, limit: int) -> Run | None:
        if not case.singular:
            return None
        setup = f"ring r = {characteristic(case.order)}, (x, y), dp; poly f = {curves.text(case.f)};"
        command = self.singular_command(f'{setup} {case.singular} "answer", string(answer);')
        run = self.bench.timed(command, self.singular_start, limit)
        found = re.search(r"^answer (.*)$", run.output or "", re.MULTILINE)
        return Run(found[1], run.seconds) if found and "   ? " not in found.string else None

    def sage(self, case: Case, limit: int) -> Run | None:
        if not case.sage:
            return None
        assert self.timer.stdin and self.timer.stdout
        field = f"GF({case.order}, 'a')" if case.order else "QQ"
        setup = f"k = {field}; x, y = k['x, y'].gens(); f = x.parent()({case.f}); row = {self.row}"
        print(json.dumps({"setup": setup, "code": case.sage, "limit": limit}), file=self.timer.stdin, flush=True)
        found = json.loads(self.timer.stdout.readline() or sys.exit("Sage has ended"))
        return Run(**found) if found else None

    def imult(self, case: Case, backend: str) -> Run | str:
        """The run, or else the error message."""
        curve, field = "@" + self.bench.saved("curve", curves.text(case.f)), f"GF({case.order})" if case.order else "QQ"
        command = [self.arguments.imult, *case.words, curve, "--json", "--field", field, "--backend", backend]
        run = self.bench.timed(command, self.imult_start)
        if run.output is None:
            done = subprocess.run([*command, "--timeout", "1"], capture_output=True, text=True, check=False)
            return done.stdout + done.stderr
        self.row = row = json.loads(run.output)
        return Run(str(case.answer(row)), run.seconds)


def described(task: str, case: Case, runs: object) -> str:
    return f"{task}/{case.name}, {curves.text(case.f)} over the field of order {case.order}, {case.words}: {runs}"


def race(systems: Systems, arguments: argparse.Namespace, backends: list[str]) -> None:
    everything: list[Row] = []
    for task in TASKS:
        rows, lines = list[Row](), []
        for case in TASKS[task].cases(Random(f"{arguments.seed} {task}")):
            if not re.search(arguments.only, f"{task}/{case.name}"):
                continue
            peers = {"Singular": systems.singular(case, arguments.limit)}
            # The second peer need only run for as long as it could still win.
            rest = peers["Singular"].seconds if peers["Singular"] else arguments.limit
            peers["Sage"] = systems.sage(case, math.ceil(rest))
            runs = {backend: systems.imult(case, backend) for backend in backends}
            ours = {backend: run.seconds for backend, run in runs.items() if isinstance(run, Run)}
            answers = {run.answer for run in [*runs.values(), *peers.values()] if isinstance(run, Run)}
            if len(ours) < len(runs) or len(answers) > 1:
                sys.exit(described(task, case, runs | peers))
            best, peer = min(((run.seconds, name) for name, run in peers.items() if run), default=(arguments.limit, ""))
            rows.append(Row(f"{task}/{case.name}", ours, best, bool(peer)))
            lines.append([case.name, peer or "neither", "> " * (not peer) + duration(best)])
            lines[-1] += map(duration, ours.values())
            print(rows[-1].name, duration(ours[backends[0]]), ratio(rows[-1:], backends[0]), file=sys.stderr)
        if rows:
            print_table([f"`{task}`", "Faster peer", "Its time", *backends], lines)
            summarise(rows, backends)
        everything += rows
    if everything:
        print("All tasks together:")
        summarise(everything, backends)


def summarise(rows: list[Row], backends: list[str]) -> None:
    if hard := [row for row in rows if row.peer > HARD]:
        means = ", ".join(f"{backend} {ratio(hard, backend)}" for backend in backends)
        print(f"Where the peer needs over {duration(HARD)} ({len(hard)} of {len(rows)} cases): {means}.")
    least = min(rows, key=lambda row: row.ratio(backends[0]))
    print(f"Least gain: {least.name} {ratio([least], backends[0])}.\n")


def agree(systems: Systems, arguments: argparse.Namespace, backend: str) -> None:
    lines, differs = [], False
    for task in (task for task in TASKS if re.search(arguments.only, task)):
        random = Random(f"{arguments.seed} {task}")
        counts = dict.fromkeys(["Reducible", "Sage agrees", "Singular agrees", "Differences"], 0)
        for _ in range(arguments.samples):
            case = TASKS[task].sample(random)
            ours = systems.imult(case, backend)
            if isinstance(ours, str):
                if not re.search("reducible|repeated", ours):
                    sys.exit(described(task, case, ours))
                counts["Reducible"] += 1
                continue
            for name, peer in (("Sage", systems.sage), ("Singular", systems.singular)):
                if run := peer(case, arguments.limit):
                    counts[f"{name} agrees" if run.answer == ours.answer else "Differences"] += 1
                    if run.answer != ours.answer:
                        differs = True
                        print(described(task, case, {"imult": ours.answer, name: run.answer}), file=sys.stderr)
        lines.append([f"`{task}`", *map(str, counts.values())])
    print_table([f"Of {arguments.samples} curves", "Reducible", "Sage agrees", "Singular agrees", "Differences"], lines)
    sys.exit(differs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--imult", default="imult", help="the binary to time (default: the installed one)")
    parser.add_argument("--singular", default="Singular")
    parser.add_argument("--sage", default="sage")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", default="", help="a regular expression for names such as l_polynomial/klein/5")
    parser.add_argument("--limit", type=int, default=3, help="CPU seconds for one run")
    parser.add_argument("--samples", type=int, help="instead, compare the answers on so many curves for each task")
    arguments = parser.parse_args()
    sys.set_int_max_str_digits(0)
    backends = backends_of(arguments.imult)
    with tempfile.TemporaryDirectory() as folder:
        systems = Systems(Bench(Path(folder), arguments.limit), arguments)
        with systems.timer:
            if arguments.samples:
                agree(systems, arguments, backends[0])
            else:
                race(systems, arguments, backends)


if __name__ == "__main__":
    main()
