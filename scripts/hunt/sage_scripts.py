"""Seeded Sage scripts over all that imult's reader follows, mixed with code that it does not.

A script is short, so that one unchecked row seldom hides a falsified answer elsewhere. Whatever it prints after the
last `|` of a line is made from answers, except for numbers of four digits and lines that hold a `#`.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from random import Random

# A script that starts with this line has its traceback among its output.
WITH_TRACEBACK = "# 2>&1"


@dataclass(frozen=True)
class Field:
    setup: str
    numbers: tuple[str, ...]
    # Sage's tangents vanish, and Singular's genus fails, in a characteristic as small as the degree.
    is_tame: bool = True
    # Whether Sage lists points and finds genera over it quickly.
    is_quick: bool = True


FIELDS = [
    *[Field("K = QQ", ("1/2", "-3/4", "5"))] * 8,
    Field("K = RationalField()", ("2/3",)),
    Field("K = GF(101)", ("50", "K(1)/3")),
    Field("K = FiniteField(31)", ("32", "K(7)^2")),
    Field("K = GF(2)", ("1", "3"), is_tame=False),
    Field("K = GF(5)", ("6", "K(2)^-1"), is_tame=False),
    Field("K.<a> = GF(9)", ("a", "a^2", "(a + 1)"), is_tame=False),
    Field("K.<a> = GF(8, modulus=[1, 0, 1, 1])", ("a", "a^3", "(a^2 + 1)"), is_tame=False),
    Field("K.<a> = QuadraticField(2)", ("a", "(1 - a)", "a^2/2"), is_quick=False),
    Field("T.<t> = QQ[]\nK.<a> = NumberField(t^3 - 2)", ("a", "a^3", "1/a"), is_quick=False),
    Field("K = CyclotomicField(3)\na = K.gen()", ("a", "a^2", "(a^2 + a)"), is_quick=False),
    Field("K = QQ[I]\na = K.0", ("a", "a^2"), is_quick=False),
    Field("K = QQbar", ("1/2",), is_quick=False),
    Field("K = Frac(QQ['t'])\nt = K.gen()", ("t", "(t^2 - 1)", "1/t", "t/(t + 1)"), is_quick=False),
    Field("K.<s,t> = FractionField(PolynomialRing(GF(31), 's,t'))", ("s", "(s - t)", "s/t"), is_quick=False),
]

AFFINE = [
    "A.<x,y> = AffineSpace(K, 2)\nR = A.coordinate_ring()",
    "R.<x,y> = K[]\nA = AffineSpace(R)",
    "R = PolynomialRing(K, 2, 'xy')\nx, y = R.gens()\nA = AffineSpace(2, K, 'x,y')",
    "R, (x, y) = K['u', 'v'].objgens()\nA = AffineSpace(R)",
    "R.<y,x> = PolynomialRing(K, order='lex')\nA = AffineSpace(R)\nx, y = y, x",
    "A = AffineSpace(K, 2)\nx, y = A.gen(0), A.1\nR = x.parent()",
]

NOISE = [
    "print(factorial(7))",
    "print('# step', 1)",
    "print('#', factor(360))",
    "print(binomial(20, 4)); print(next_prime(1000))",
    "set_verbose(-1)",
    "print()",
    "print('#', R)",
    "junk = matrix([[1, 2], [3, 4]]).det()",
    "import itertools",
    "for k in divisors(6):\n    print(1000 + k)",
]

ENDINGS = ["print(1/0)\nprint('done')", "undefined_name", "raise ValueError('stop')", "[][0]\nprint(QUERY)"]

# Ways to show the numbers M and N, or the truth values S and T.
NUMBER_SHOWS = [
    *["print(M)"] * 6,
    "print('value:', M)",
    "m = M\nprint(f'it is {m}.')",
    "m = M\nprint(f'{m:>4} and {m + 1!r}')",
    "print('%s, then %5s' % (M, N))",
    "print('{1} after {0}, {k}'.format(M, N, k='so'))",
    "print('m=' + str(M), end=';\\n')",
    "print(M, N, sep=' / ')",
    "print(', '.join(str(m) for m in [M, N]))",
    "print([M, N])",
    "print((M, [N]))",
    "print({'first': M, 'second': N})",
    "print(M + N)",
    "print(2*M - 1, 7 - N)",
    "print(M*N, -M)",
    "print(sum([M, N]), max(M, N))",
    "print(M == 2, N != 1)",
    "print(M > N, 1 <= M < 3)",
    "print([M, N] == [2, 1])",
    "print(M == 1 or N >= 2, not M)",
    "print(any(m > 1 for m in (M, N)), all(m == 2 for m in (M, N)))",
    "m = M\nassert m == m and m > -9\nprint(m)",
    "total = 0\nfor m in [M, N]:\n    total += m\nprint('total', total)",
    "seen = []\nseen.append(M)\nseen += [N]\nprint(seen[-1], seen[:1])",
]
HIDDEN_SHOWS = [
    "print(matrix([[M, N]]))",
    "print(vector([M, N]))",
    "print(sorted([M, N]))",
    "print(min(M, N))",
    "print({M})",
    "print(M^2)",
    "print(M/1)",
    "print('%03d' % M)",
    "m = M\nprint(f'{int(m):02d}')",
    "print([5, 6, 7, 8][int(M) % 4])",
    "print(len([0..M]))",
    "print(1 if M > 1 else 0)",
    "m = M\nprint(m)\nprint(gcd(m, 12))",
    "m = M\nprint(m)\nif m > 1:\n    print(1)\nelse:\n    print(0)",
    "m = M\nprint(m)\nbest = 0\nif m > best:\n    best = m\nprint(best)",
    "m = M\nif m < 0:\n    raise ValueError\nprint(N)",
    "def later():\n    return M\nprint(globals()['later']())",
    "print(vector([1000]).list()[0])\nassert vector([1]).is_zero()\nprint(M)",
    "m = M\nexec('pass')\nprint(m)",
    "seen = []\nid(seen)\nseen.append(M)\nprint(vector(seen))",
    "class Box:\n    pass\nbox = Box()\nbox.value = M\nprint(box.value)",
    "try:\n    m = M\n    print(m)\n    1/0\nexcept ZeroDivisionError:\n    pass",
    "m = M\nif is_prime(4):\n    m = 0\nprint(m)",
    "def keep(m):\n    return lambda: m\nprint(list(map(lambda k: k(), [keep(M)])))",
    "print({A: M}[A], {'#': 0} and N)",
    "import sys\nsys.stdout.write(str(M) + '\\n')",
]
TRUTH_SHOWS = [
    *["print(S)"] * 4,
    "print(not S)",
    "print(S and T, S or T)",
    "print([S, T])",
    "holds = S\nprint(f'so {holds}')",
    "print(S == T)",
    "print(sum([S, T]))",
    "print(1 if S else 0)",
    "print(int(S))",
]
LIST_SHOWS = [
    *["print(L)"] * 4,
    "print(len(L))",
    "print('found', sorted(L))",
    "found = L\nprint(len(found), found)",
    "found = L\nassert len(found) >= 0\nprint(found)",
    "print(L[:1])",
    "print(tuple(L))",
    "print(set(L))",
    "for one in L:\n    print(one)",
]

# Ways to reach the curves F, G and H one by one, as `f`.
LOOPS = [
    "for f in [F, G]:",
    "for k in range(1, 3):\n    f = F + k*G",
    "for k in [2..3]:\n    f = F*G + Y^k",
    "fs = [F, G]\npairs = enumerate(fs, 1)\nfs[0] = H\nfor k, f in pairs:",
    "fs = [F, G]\nfor k, f in enumerate(fs):\n    fs[-1] = H",
    "fs = [F]\npairs = zip(fs, 'ab')\nfs.append(H)\nfor f, name in pairs:",
    "fs = [F, G]\nback = reversed(fs)\nfs[0] = H\nfs.append(G)\nfor f in back:",
    "d = {1: F, 2: G}\nview = d.values()\nd[1] = H\nfor f in view:",
    "d = {'f': F}\nview = d.items()\nd['g'] = H\nfor name, f in view:",
    "d = dict(zip('ab', [F, G]))\nfor name in d:\n    d['b'] = H\n    f = d[name]",
    "rest = iter([F, G, H])\nnext(rest)\nfor f in rest:",
    "rest = iter([F, G, H, F])\nfor g, f in zip(rest, rest):",
    "rest = iter([F, G, H])\nfor f in rest:\n    break\nfor f in rest:",
    "rest = iter([F, G, H])\nF in rest\nfor f in rest:",
    "import itertools\nrest = iter([F, G, H])\nlist(itertools.islice(rest, int(1)))\nfor f in rest:",
    "h = F\nlate = (h*k for k in [1])\nh = H\nfor f in late:",
    "h = F\nlate = enumerate(h*k for k in [1])\nh = H\nfor k, f in late:",
    "fs = [F, G]\nalias = fs\nalias.reverse()\nfor f in fs:",
    "fs = [F, G]\nother = copy(fs)\nother[0] = H\nfor f in fs + other[:1]:",
    "fs = [[F]]*2\nfs[0][0] = H\nfor (f,) in fs:",
    "fs = [F, G, H]\nwhile fs:\n    f = fs.pop()\n    if len(fs) == 1:\n        continue",
    "makers = [lambda: g for g in (F, H)]\nfor make in makers:\n    f = make()",
    "def more(g, seen=[]):\n    seen.append(g)\n    return seen\nmore(F)\nfor f in more(H):",
    "h = F\ndef change():\n    global h\n    h = H\nfor k in range(2):\n    f = h\n    change()",
    "import itertools\nfor f, g in itertools.combinations([F, G, H], 2):",
    "for k in primes(4):\n    try:\n        f = F/(k - 2)\n    except ZeroDivisionError:\n        f = H",
]

ORDERS = ["negdegrevlex", "negdegrevlex", "neglex", "negdeglex", "degrevlex", "degrevlex", "lex", "deglex"]


def fill(template: str, **parts: str) -> str:
    """Replaces each word in capitals that is named in `parts`."""
    return re.sub(r"\b[A-Z]+\b", lambda word: parts.get(word[0], word[0]), template)


class Plane:
    """A script about curves through the point `P`, where `X` and `Y` vanish."""

    def __init__(self, random: Random) -> None:
        self.random = random
        self.field = random.choice(FIELDS)
        self.is_projective = random.random() < 0.3
        # Sage starts Singular for an intersection multiplicity, which costs more than all the rest.
        self.meets = random.random() < 0.15
        a, b = ("0", "0") if random.random() < 0.5 else (self.number(), self.number())
        self.lines = [self.field.setup, random.choice(AFFINE), f"X, Y = x - {a}, y - {b}"]
        if self.is_projective:
            self.lines.append("PP = ProjectiveSpace(K, 2, 'x,y,z')")
            self.chart = random.randrange(3)
            coordinates = [a, b]
            coordinates.insert(self.chart, "1")
            self.lines.append(f"P = PP({', '.join(coordinates)})")
        else:
            self.lines.append(self.one_of(f"P = A({a}, {b})", f"P = A([{a}, {b}])", f"P = A.point(({a}, {b}))"))

    def one_of(self, *choices: str) -> str:
        return self.random.choice(choices)

    def number(self) -> str:
        return self.one_of("1", "(-1)", "3", *(f"({number})" for number in self.field.numbers))

    def germ(self) -> str:
        c, d, n = self.number(), self.number(), self.random.randint(2, 4)
        return self.one_of(
            f"(Y - {c}*X^{n})",
            f"(X + {c}*Y + X*Y)",
            f"(Y^2 - {c}*X^{n + 1})",
            f"(Y**2 - {d}*X**2 + X^3)",
            f"((Y - {c}*X)*(Y + {d}*X) + Y^{n + 1})",
            f"(X*Y*(X - {c}*Y) + X^4 + Y^4)",
            f"(X^3 + {c}*Y^{n})",
            f"((Y - X^2)*(X - {c}*Y^2))",
        )

    def polynomial(self) -> str:
        f = self.germ()
        return self.one_of(
            *[f] * 8,
            f"({f}*(X + 1))",
            f"{f}.subs({{y: y + X^2}})",
            f"{f}(x + Y, y)",
            f"R({f})",
            f"(X*{f}).derivative(x)",
            f"(({f}*(Y + 1)) // (Y + 1))",
            f"sum(X^k*{f} for k in range(2))",
            f"prod([{f}, X - Y])",
            f"({f} + X^2*R.gen(1))",
            f"({f} - X^2*R({{(1, 0): 1, (0, 0): 2}}))",
        )

    def curve(self, f: str) -> str:
        affine = self.one_of(f"Curve({f})", f"Curve({f}, A)", f"A.curve([{f}])")
        if not self.is_projective:
            return affine
        return f"{affine}.projective_closure({self.chart}, PP)"

    def count(self, f: str) -> str:
        curve, other = self.curve(f), self.curve(self.germ())
        moved = f"{f}(x + (x - X), y + (y - Y))"
        local = "R.change_ring(order='negdegrevlex')"
        choices = [
            f"{curve}.multiplicity(P)",
            f"{curve}(P).multiplicity()",
            f"getattr({curve}, 'multiplicity')(P)",
            f"R.ideal({f}, {self.germ()}).vector_space_dimension()",
            f"({f}.jacobian_ideal() + {f}).vector_space_dimension()",
            f"{local}.ideal({moved}, x^3, y^4).vector_space_dimension()",
            f"{local}.ideal({moved}.gradient()).vector_space_dimension()",
            f"(R.ideal(X, Y)^3 + R.ideal({f})).vector_space_dimension()",
        ]
        if self.is_projective:
            choices.append(f"{curve}.arithmetic_genus()")
        if self.field.is_tame and self.field.is_quick:
            choices.append(f"{curve}.{self.one_of('genus', 'geometric_genus')}()")
        if self.meets:
            choices += [f"{curve}.intersection_multiplicity({other}, P)"] * 6
            choices += [f"{curve}(P).intersection_multiplicity({other})"] * 2
        return self.one_of(*choices)

    def truth(self, f: str) -> str:
        curve, other = self.curve(f), self.curve(self.germ())
        choices = [
            f"{curve}.is_singular(P)",
            f"{curve}.is_smooth(P)",
            f"{curve}(P).is_singular()",
            f"{curve}.is_singular()",
            f"{curve}.is_smooth()",
            f"{curve}.is_transverse({other}, P)",
            f"{curve}(P).is_transverse({other})",
            f"{curve}.intersects_at({self.curve(self.germ() + self.one_of('', ' + 1'))}, P)",
        ]
        if self.field.is_tame:
            choices.append(f"{self.curve(f + '*(X + 2*Y)')}.is_ordinary_singularity(P)")
        if self.field.is_tame and self.field.is_quick:
            choices.append(f"{curve}.is_irreducible()")
        return self.one_of(*choices)

    def listing(self, f: str) -> str:
        curve = self.curve(f)
        choices = [f"{curve}.singular_points()", f"{curve}.intersection_points({self.curve(self.germ())})"]
        if self.field.is_tame:
            choices += [f"{curve}.tangents(P)", f"{curve}(P).tangents()", f"{curve}.tangents(P, factor=False)"]
        return self.one_of(*choices)

    def show(self, f: Callable[[], str]) -> str:
        kind = self.random.random()
        if kind < 0.55:
            shows = NUMBER_SHOWS if kind < 0.43 else HIDDEN_SHOWS
            return fill(self.one_of(*shows), M=self.count(f()), N=self.count(f()))
        if kind < 0.75:
            return fill(self.one_of(*TRUTH_SHOWS), S=self.truth(f()), T=self.truth(f()))
        if kind < 0.9:
            return fill(self.one_of(*LIST_SHOWS), L=self.listing(f()))
        if kind < 0.95:
            return f"print({f()}, '|', {self.count(f())})"
        asked = self.one_of("C.multiplicity(Q)", "Q.multiplicity()", "C.is_singular(Q)")
        points = self.one_of("C.singular_points()", f"C.intersection_points({self.curve(self.germ())})")
        return f"C = {self.curve(f())}\nfor Q in {points}:\n    print(Q, {asked})"

    def block(self) -> str:
        kind = self.random.random()
        if kind < 0.55:
            return self.show(self.polynomial)
        body = "    " + self.show(lambda: "f").replace("\n", "\n    ")
        if kind < 0.65:
            return f"def report(f, unused=None):\n{body}\nreport({self.polynomial()})\nreport(f={self.germ()})"
        if kind < 0.7:
            return f"print([{self.count('f')} for f in ({self.germ()}, {self.germ()}) if f.degree() > 1])"
        return fill(self.one_of(*LOOPS), F=self.germ(), G=self.germ(), H=self.germ()) + "\n" + body

    def script(self) -> list[str]:
        for _ in range(self.random.randint(1, 2)):
            if self.random.random() < 0.2:
                self.lines.append(self.one_of(*NOISE))
            self.lines.append(self.block())
        if self.random.random() < 0.15:
            self.lines.append(fill(self.one_of(*NOISE, *ENDINGS * 3), QUERY=self.count(self.germ())))
        return self.lines


class Orders:
    """A script that mixes rings with the same names, and asks what only the term order decides."""

    def __init__(self, random: Random) -> None:
        self.random = random
        self.lines = ["K.<a> = QuadraticField(3)"]
        for n in range(2):
            base = self.one_of("QQ", "QQ", "QQ", "QQ", "K", "ZZ", "QQbar")
            names = self.one_of("x,y", "x,y", "x,y", "x,y", "y,x", "u,v")
            self.lines.append(f"R{n} = PolynomialRing({base}, '{names}', order='{self.one_of(*ORDERS)}')")
            self.lines.append(f"x{n}, y{n} = R{n}.gens()")

    def one_of(self, *choices: str) -> str:
        return self.random.choice(choices)

    def ring(self) -> str:
        n = self.random.randrange(2)
        return self.one_of(
            *[f"R{n}"] * 5,
            f"R{n}.change_ring(K)",
            f"R{n}.change_ring(order='{self.one_of(*ORDERS)}')",
            f"AffineSpace(R{n}).coordinate_ring()",
            "AffineSpace(QQ, 2, 'x,y').coordinate_ring()",
            f"AffineSpace(R{n}).change_ring(K).coordinate_ring()",
            f"(a*x{n}).parent()",
        )

    def changed(self, f: str) -> str:
        n, m = self.random.randrange(2), self.random.randrange(2)
        return self.one_of(
            *[f] * 4,
            f"(a*{f})",
            f"({f}/2)",
            f"({f}*(1/3))",
            f"({f} + x{n}^9)",
            f"(x{n}^9 + {f})",
            f"((1 + x{n})*{f})",
            f"{f}.subs(x=x{n}, y=y{m})",
            f"{f}.subs(x=a*x{n})",
            f"{f}.subs({{x{n}: 2*x{m}}})",
            f"{f}(x{n}, y{m})",
            f"{f}(y=y{m})",
            f"{f}(x{n}/2, a*y{m})",
            f"{self.ring()}({f})",
            f"{f}.change_ring(K)",
            f"Curve({f}).defining_polynomial()",
            f"sum([{f}, x{n}^9, y{m}^9])",
        )

    def ideal(self) -> str:
        n, m = self.random.randrange(2), self.random.randrange(2)
        f = self.changed(f"(y{n} - x{n}^2 + x{n}^{self.random.randint(3, 5)})")
        g = self.changed(f"y{self.random.choice([n, n, m])}")
        ideal = self.one_of(
            *[f"ideal({f}, {g})"] * 4,
            f"Ideal([{g}, {f}])",
            f"{self.ring()}.ideal({f}, {g})",
            f"({self.ring()}*({f}, {g}))",
            f"([{f}, {g}]*{self.ring()})",
            f"(ideal({f}) + {g})",
            f"(ideal({f}) + ideal({g}))",
            f"(Curve({f}).defining_ideal() + {g})",
            f"Curve({f}).intersection(Curve({g})).defining_ideal()",
        )
        return self.one_of(
            *[ideal] * 8,
            f"({ideal}*{self.ring()})",
            f"({self.ring()}*{ideal})",
            f"{self.ring()}.ideal({ideal})",
            f"{ideal}.change_ring({self.ring()})",
            f"{self.ring()}.ideal({ideal}.groebner_basis())",
            f"ideal({ideal}.gens())",
            f"({ideal}*ideal(x{m}, y{m}))",
            f"({ideal}^2)",
        )

    def script(self) -> list[str]:
        n = self.random.randrange(2)
        self.lines.append(self.one_of(*["pass"] * 4, f"C = Curve(x{n} - y{n}^2)", f"if is_prime(2): AffineSpace(R{n})"))
        if self.random.random() < 0.1:
            return [*self.lines, f"print(AffineSpace(R{1 - n}).curve((x{1 - n} - 1)^2 - y{1 - n}^3).is_smooth())"]
        return [*self.lines, f"print({self.ideal()}.vector_space_dimension())"]


class Counts(Plane):
    """A script that counts the points and places of curves over a small finite field."""

    def __init__(self, random: Random) -> None:
        super().__init__(random)
        while self.field.is_tame:
            super().__init__(random)

    def count(self, f: str) -> str:
        curve, n = self.curve(f), self.random.randint(1, 2)
        return self.one_of(
            f"{curve}.count_points({n})[{n - 1}]",
            f"{curve}.count_points(n=1)[-1]",
            f"len({curve}.rational_points())",
            f"{curve}.function_field().number_of_rational_places({n})",
            *[f"{curve}.number_of_rational_points({n})"] * self.is_projective,
        )

    def listing(self, f: str) -> str:
        return f"{self.curve(f)}.rational_points()"

    def show(self, f: Callable[[], str]) -> str:
        curve = self.curve(f"{f()} + X^2*Y^2 + {self.number()}*X^3*Y")
        return self.one_of(
            *[fill(self.one_of(*NUMBER_SHOWS), M=self.count(f()), N=self.count(f()))] * 2,
            fill(self.one_of(*HIDDEN_SHOWS), M=self.count(f()), N=self.count(f())),
            fill(self.one_of(*LIST_SHOWS), L=self.listing(f())),
            f"print({curve}.count_points(2))",
            f"print('L is', {curve}.function_field().L_polynomial())",
            *[f"print({curve}.L_polynomial())"] * (2 * self.is_projective),
        )


def generate(random: Random) -> str:
    lines = random.choice([Orders] * 3 + [Plane] * 6 + [Counts])(random).script()
    return "\n".join([WITH_TRACEBACK] * (random.random() < 0.5) + lines) + "\n"
