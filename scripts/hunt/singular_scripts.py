"""Seeded Singular scripts over all that imult's reader follows, mixed with code that it does not.

A script is short, so that one unchecked row seldom hides a falsified answer elsewhere. Whatever it prints after the
last `@` of a line is made from answers, except for numbers of four digits and lines that hold a `#`.
"""

import re
from dataclasses import dataclass
from random import Random


@dataclass(frozen=True)
class Field:
    ground: str
    numbers: tuple[str, ...]
    minpoly: str = ""
    # Whether Singular's procedures for branches and for the genus are sound over it.
    has_branches: bool = False


FIELDS = [
    *[Field("0", ("1/2", "(-3/4)", "5", "number(2)/3", "bigint(2)^40"), has_branches=True)] * 8,
    Field("QQ", ("2/3",), has_branches=True),
    Field("32003", ("32004", "1/3"), has_branches=True),
    Field("prime(200)", ("200", "7"), has_branches=True),
    Field("2", ("1", "3")),
    Field("5", ("6", "1/2")),
    Field("(9,a)", ("a", "a2", "(a+1)")),
    Field("(0,a)", ("a", "(1-a)", "a2/2", "(1/a)"), "minpoly = a2-2;"),
    Field("(7,a)", ("a", "2a", "a^3"), "minpoly = a^2+1;"),
    *[Field("(0,t)", ("t", "(t2-1)", "(1/t)", "2t", "(t/(t+1))", "t^-2", "par(1)", "(t-t)"))] * 2,
    Field("(31,s,t)", ("s", "(s-t)", "(s/t)", "3st")),
]

ORDERINGS = [
    *["ds"] * 8,
    "ls",
    "Ds",
    "ws(2,3)",
    "(c,ds)",
    "dp",
    "dp",
    "lp",
    "wp(1,2)",
    "(ds(1),dp(1))",
    "M(-1,-1,0,-1)",
]

NOISE = [
    '"# step", 1;',
    "1000 + 234;",
    'print("# " + string(f));',
    'printf("# %s and %s", 3, g);',
    "list junk = factorize(x2 - y2);",
    "matrix junk_m[2][2] = 1, 2, 3, 4;",
    "int junk_n = size(reduce(f, std(g)));",
    "option(redSB);",
    "short = 0;",
    "// vdim(std(I));",
    "/* milnor(f); */",
    'string junk_s = "vdim(std(I));";',
    "undefined_name;",
    "poly junk_p = 1/0;",
    "def junk_r = radical(ideal(x2, y));",
    "binomial(20, 4);",
]

# Each changes f, g or both. C is a number, and N a small integer.
CHANGES = [
    "f = subst(f, y, y + C*x^N);",
    "f = subst(f, x, y, y, x);",
    "g = substitute(g, ideal(x, y), ideal(y, x + y));",
    "f = jet(f, N + 3);",
    "g = diff(f, y);",
    "g = jacob(f)[1];",
    "g = g*(1 + x) + f*y;",
    "g = (g*x^2)/x;",
    "g = g/y;",
    "g = g/(N);",
    "f = f + 2x^2*y^N;",
    "f = f + x^2^2;",
    "f = f + (N div 2)*x3 + (N mod 2)*y4;",
    "f = f + 1 / 2*x;",
    "f, g = g, f;",
    "map m = r, x + y^N, y; f = m(f);",
    "list L = f, g; L = insert(L, x*y); g = L[2] + L[1]^2;",
    "ideal P = f, g; P[2] = P[2] + x^(N + 3); g = P[2];",
    "poly h(1..2) = f, x^N; g = g + h(2)*h(1)*C;",
    "if (deg(f) > N + 2) { f = f + x^N*y; } else { g = g + y^N*x; }",
    "if (size(g) == 3 || f == g) { g = g + x^7; }",
    'if ("ab" < "b") { f = f + y^6; }',
    "for (int k = 1; k <= 3; k++) { if (k == N) { break; } g = g + x^(k + 3); }",
    "int w = N; while (w > 0) { w--; f = f + y^(w + 5); }",
    "proc bump(poly p, list #) { if (size(#) > 0) { return(p + #[1]); } return(p); } f = bump(f, x^N*y^2);",
    "proc touch { g = g + x^N; } touch();",
    'execute("f = f + x^N*y;");',
    "f = f + lead(g)*x;",
    "g = g + cleardenom(f)*y;",
    "number c = C; g = g + c*c*x^N*y - x^N*y;",
    "def old = basering; ring other = 0, (y,x), ds; poly e = x2 + y^N; setring old; g = g + imap(other, e)*x;",
    "def home = basering; ring away = 0, (u,v), dp; poly d = u^N*v; setring home; f = f + fetch(away, d);",
    "g = subst(homog(g, x), x, x + y);",
]

COUNTS = [
    *["vdim(std(ideal(f, g)))"] * 5,
    "vdim(groebner(ideal(f, g)))",
    "vdim(std(ideal(f) + g))",
    "vdim(std(ideal(f, g) + maxideal(N + 2)))",
    "vdim(std(ideal(f, g)^2 + maxideal(9)))",
    "vdim(std(jacob(f) + f))",
    "vdim(std(std(f), g))",
    "vdim(ideal(f, g))",
    "size(kbase(std(ideal(f, g, x^7, y^7))))",
    "mult(std(ideal(f, g)))",
    "mult(std(f))",
    "dim(std(ideal(f, g)))",
    "milnor(f)",
    "milnor(f*g)",
    "tjurina(f)",
    "iMult(list(ideal(f), ideal(g)))",
    "iMult(list(ideal(f), ideal(g), ideal(x - y)))",
]

BRANCH_COUNTS = [
    "delta(f)",
    "is_irred(f)",
    "tau_es(f)",
    "genus(ideal(y2 - x^(N + 2) - C*x2))",
    "invariants(y^2 - x^(2*N + 1))[5]",
    "intersection(develop(y - x^N), develop(y2 - x3))",
    "size(hnexpansion(x*(y2 - x^(2*N))))",
]

BRANCH_LISTS = [
    "invariants(develop((y2 - x3)^2 - x^(N + 4)*y));",
    "multsequence(develop(y^3 - x^(3*N + 1)));",
    "semigroup(y^4 - x^(2*N + 3));",
    "invariants(hnexpansion((y2 - x3)*(y - x^N)));",
    "multsequence((y2 - x3)*(x2 - y^(2*N + 1)));",
    "displayInvariants(y^3 - x^(3*N + 2));",
    "deltaLoc(y2 - x^(N + 2), ideal(x, y));",
]

# Ways to show the answers A and B.
SHOWS = [
    *["A;"] * 6,
    "A; B;",
    "A, B;",
    "print(A);",
    '"n 1 @", A;',
    '"@ " + string(A);',
    'printf("@ %s, %s", A, B);',
    "int n1 = A; n1;",
    "def n2 = A; def n3 = n2; n3;",
    "list(A, B);",
    "list R = A; R[2] = list(B); R;",
    "intvec iv = A, B; iv;",
    "intmat im[1][2] = A, B; print(im);",
    "A + B;",
    "2*A - 1;",
    "A == B;",
    "A > 3;",
    "ASSUME(0, A >= -1);",
    "int hidden = A;",
    'if (A > 2) { "# large"; } B;',
    "int top; int now = A; now; if (now > top) { top = now; } top;",
    'int seen; int got = A; got; if (got > 2) { seen++; } "@ " + string(seen);',
    "int steps; int goal = A; goal; while (steps < goal) { steps++; } steps;",
    'if (A < -1) { ERROR("# never"); } B;',
    'if (A == -1) { ERROR("# infinite"); }\nB;',
    "A;\necho = 1;\nB;",
    "echo = 1;\nA;\necho = 0;\nB;",
    "for (int i = 1; i <= 3; i++) { g = g + x^(i + 4); A; }",
    'for (int j = 1; j <= 2; j++) { f = f + y^(j + 5); j, "@", A; }',
    "proc ask(poly f, poly g) { return(A); } ask(f, g); ask(g, f + x^6);",
    "proc tell(poly f, poly g) { A; } tell(f + y^7, g);",
    "matrix mm[1][1] = A; print(mm);",
    "degBound = 3; A; degBound = 0; B;",
    "proc milnor(poly p) { return(1234); } milnor(f); A;",
    'proc tjurina(poly p) { return(1234); } LIB "sing.lib"; tjurina(f);',
]


def adjunctions(random: Random) -> str:
    """A script that has `Adj_div` find the genus of some curves."""
    ring = f"ring r = {random.choice([2, 3, 5, 7])}, (x,y), {random.choice(['lp', 'dp', 'ds'])};"
    lines = ['LIB "brnoeth.lib";', ring, "list C;"]
    for _ in range(random.randint(1, 3)):
        terms = random.sample(["x2", "xy", "x3", "x2y", "x4", "x2y2", "2x3y", "x5", "x3y2", "1"], 3)
        # With a second argument it takes Dedekind's formula, and is wrong for y3 + x2y + x5 + x4 over GF(2).
        call = f"Adj_div(y{random.randint(2, 4)} + {' + '.join(terms)})"
        lines += random.choices(["printlevel = -1;", "printlevel = -2;", "printlevel = 0;", ""], [3, 1, 1, 5])
        lines.append(f"C = {call};")
        lines.append(random.choice(["", "", "C[2][2];", '"@", 2*C[2][2] - 2;', "C = NSplaces(1, C); size(C[3]);"]))
    return "\n".join([*lines, "quit;\n"])


def generate(random: Random) -> str:
    if random.random() < 0.05:
        return adjunctions(random)
    field = random.choice(FIELDS)

    def filled(text: str) -> str:
        text = re.sub(r"\bC\b", lambda _: random.choice(field.numbers), text)
        return re.sub(r"\bN\b", lambda _: str(random.randint(1, 3)), text)

    def term(least: int) -> str:
        i = random.randint(0, least + 2)
        j = random.randint(max(0, least - i), least + 2 - i)
        short = "".join(f"{name}{n if n > 1 else ''}" for name, n in (("x", i), ("y", j)) if n)
        return random.choice([short, f"3{short}", f"C*{short}", f"x^{i}*y^{j}", f"x**{i}*y**{j}*C"])

    def curve() -> str:
        start = random.choice(
            ["y2 - x3", "y - x2", "xy", "y3 - x5", "y2 - C*x4", "(y - C*x)^2 + x5", "x2 + y2", "x3 - y4"]
        )
        return start + "".join(
            random.choice([" + ", " - "]) + term(random.randint(2, 4)) for _ in range(random.randint(0, 2))
        )

    def count() -> str:
        return random.choice(BRANCH_COUNTS if field.has_branches and random.random() < 0.25 else COUNTS)

    lines = [f"ring r = {field.ground}, (x,y), {random.choice(ORDERINGS)}; {field.minpoly}"]
    lines += [f"poly f = {curve()};", f"poly g = {curve()};"]
    lines += random.sample(CHANGES, random.randint(0, 2))
    shows = random.sample(SHOWS, random.randint(1, 2))
    shows += [random.choice(BRANCH_LISTS)] * (field.has_branches and random.random() < 0.15)
    lines += [re.sub(r"\b[AB]\b", lambda _: count(), show) for show in shows]
    for noise in random.sample(NOISE, random.randint(0, 2)):
        lines.insert(random.randint(3, len(lines)), noise)
    text = filled("\n".join(lines))
    needs = {
        "sing": "milnor|tjurina",
        "hnoether": "delta|is_irred|invariants|develop|hnexp|multseq|display",
        "normal": "genus|deltaLoc|iMult",
        "equising": "tau_es",
        "alexpoly": "semigroup",
        "primdec": "radical",
        "general": "binomial",
        "polylib": "substitute",
    }
    libraries = "".join(f'LIB "{name}.lib";\n' for name, words in needs.items() if re.search(words, text))
    return f"{libraries}{text}\nquit;\n"
