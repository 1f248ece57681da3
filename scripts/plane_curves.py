"""Classical plane curves whose genus is a theorem, and pairs of them, for compare_plane.py."""

import functools
import itertools
import math
import random
from collections import Counter
from collections.abc import Callable, Iterable

# The coefficient of x^i y^j, by (i, j). Exponents may be negative, and no coefficient is zero.
Poly = dict[tuple[int, int], int]

ONE: Poly = {(0, 0): 1}
X: Poly = {(1, 0): 1}
Y: Poly = {(0, 1): 1}
# A Mersenne prime above the coefficients of every equation that is interpolated.
PRIME = 2**1279 - 1


def combine(*summands: tuple[int, Poly]) -> Poly:
    total: Counter[tuple[int, int]] = Counter()
    for factor, f in summands:
        total.update({monomial: factor * c for monomial, c in f.items()})
    return {monomial: c for monomial, c in total.items() if c}


def add(f: Poly, g: Poly) -> Poly:
    return combine((1, f), (1, g))


def sub(f: Poly, g: Poly) -> Poly:
    return combine((1, f), (-1, g))


def mul(f: Poly, g: Poly) -> Poly:
    """One product of integers, with a slot of bytes for each monomial."""
    if not f or not g:
        return {}
    (fi, fj), (gi, gj) = ([min(e) for e in zip(*h, strict=True)] for h in (f, g))
    rows, width = (max(m[n] for m in f) + max(m[n] for m in g) + 1 - low for n, low in enumerate((fi + gi, fj + gj)))
    size = (sum(map(abs, f.values())) * max(map(abs, g.values()))).bit_length() // 8 + 1
    half = 1 << (8 * size - 1)
    offset = int.from_bytes(half.to_bytes(size, "little") * (rows * width), "little")

    def packed(h: Poly, i: int, j: int) -> int:
        slots = (h.get((i + n // width, j + n % width), 0) + half for n in range(rows * width))
        return int.from_bytes(b"".join(c.to_bytes(size, "little") for c in slots), "little") - offset

    digits = (packed(f, fi, fj) * packed(g, gi, gj) + offset).to_bytes(size * rows * width, "little")
    values = (int.from_bytes(digits[n : n + size], "little") - half for n in range(0, len(digits), size))
    return {(fi + gi + n // width, fj + gj + n % width): c for n, c in enumerate(values) if c}


def product(factors: Iterable[Poly]) -> Poly:
    return functools.reduce(mul, factors, ONE)


def quotient(f: Poly, g: Poly) -> Poly:
    """The exact quotient by a polynomial that is monic in x."""
    top, rest, result = max(g)[0], Counter(f), {}
    for i, j in itertools.product(range(max(f)[0], top - 1, -1), range(max(j for _, j in f) + 1)):
        if c := rest[i, j]:
            result[i - top, j] = c
            rest.subtract({(i - top + a, j + b): c * d for (a, b), d in g.items()})
    return result


def text(f: Poly) -> str:
    terms = (f"{c:+}" + f"*x^{i}" * (i > 0) + f"*y^{j}" * (j > 0) for (i, j), c in sorted(f.items(), reverse=True))
    return "".join(terms).lstrip("+")


def modular(level: int) -> tuple[Poly, int]:
    """The relation between j(q) and j(q^level), for a prime level, and the genus of X_0."""
    length = level * (level + 2)

    def below(limit: int, f: Poly) -> Poly:
        return {monomial: c for monomial, c in f.items() if monomial[0] < limit}

    # j = E_4^3 / Delta, where the logarithmic derivative of q / Delta is 24 times the series of divisor sums.
    sums = [[sum(d**k for d in range(1, n + 1) if n % d == 0) for n in range(length)] for k in (1, 3)]
    inverse = [1]
    for n in range(1, length):
        inverse.append(24 * sum(sums[0][k] * inverse[n - k] for k in range(1, n + 1)) // n)
    eisenstein = {(n, 0): 240 * c or 1 for n, c in enumerate(sums[1])}
    j = below(length, product([eisenstein] * 3 + [{(n - 1, 0): c for n, c in enumerate(inverse)}]))
    powers = list(itertools.accumulate([j] * (level + 1), lambda f, g: below(length, mul(f, g)), initial=ONE))
    # Newton's identities give the polynomial of the conjugates j((tau + k)/level), from the top down.
    traces = [
        {(n // level, 0): level * c for (n, _), c in below(level**2 + 1, f).items() if n % level == 0} for f in powers
    ]
    lower = [ONE]
    for n in range(1, level + 1):
        total = combine(*((-1, mul(traces[k], lower[n - k])) for k in range(1, n + 1)))
        lower.append({monomial: c // n for monomial, c in below(level + 1, total).items()})
    equation, last = {}, {(-level, 0): 1, (0, 0): 744}
    for n, (own, before) in enumerate(zip([*lower, {}], [{}, *lower], strict=True)):
        series = below(1, sub(own, mul(last, before)))
        while series:
            pole, c = -min(series)[0], series[min(series)]
            equation[level + 1 - n, pole] = c
            series = combine((1, series), (-c, below(1, powers[pole])))
    return equation, (level + 1) // 12 - (level % 12 == 1)


def torsion(order: int) -> tuple[Poly, int]:
    """The curve on which (0, 0) has this prime order in Tate's normal form, and the genus of X_1."""

    @functools.cache
    def division(n: int) -> Poly:
        """The division polynomial at (0, 0), in b and c."""
        m, first = n // 2, [{}, ONE, {(1, 0): -1}, {(3, 0): -1}, {(5, 1): 1}]
        if n < len(first):
            return first[n]
        indices = [[m + 2, m, m, m], [m - 1, m + 1, m + 1, m + 1]]
        if n % 2 == 0:
            indices = [[m, m + 2, m - 1, m - 1], [m, m - 2, m + 1, m + 1]]
        difference = sub(*(product(map(division, row)) for row in indices))
        return difference if n % 2 else mul(difference, {(-1, 0): -1})

    # Put b = xy(x - 1) and c = y(x - 1), and leave out the powers of x, y and x - 1.
    f = division(order)
    of_b, of_both = min(f)[0], min(map(sum, f))
    terms = ((i - of_b, i + j - of_both, c) for (i, j), c in f.items())
    expanded = ((c, {(i + k, n): (-1) ** (n - k) * math.comb(n, k) for k in range(n + 1)}) for i, n, c in terms)
    f = combine(*expanded)
    while not combine(*((c, {(0, j): 1}) for (_, j), c in f.items())):
        f = quotient(f, sub(X, ONE))
    return f, (order - 5) * (order - 7) // 24


@functools.cache
def dynatomic(period: int) -> tuple[Poly, int]:
    """The points x of this exact period under x^2 + y, and the genus by Bousch's and Morton's formula."""

    def totient(n: int) -> int:
        return sum(math.gcd(n, k) == 1 for k in range(1, n + 1))

    def parameters(n: int) -> int:
        return max(dynatomic(n)[0])[0] // 2

    divisors = [d for d in range(1, period) if period % d == 0]
    f = sub(functools.reduce(lambda g, _: add(mul(g, g), Y), range(period), X), X)
    f = functools.reduce(quotient, (dynatomic(d)[0] for d in divisors), f)
    satellites = sum(totient(period // d) * d * parameters(d) for d in divisors)
    return f, 1 + ((period - 3) * (max(f)[0] // 2) - satellites) // 2


def chebyshev(n: int) -> tuple[Poly, int]:
    """T_n(x) = T_(n + 1)(y), which x = cos (n + 1)t, y = cos nt parametrises."""
    lower, upper = ONE, X
    for _ in range(n):
        lower, upper = upper, combine((2, mul(X, upper)), (-1, lower))
    return sub(lower, {(j, i): c for (i, j), c in upper.items()}), 0


def henon(steps: int) -> tuple[Poly, int]:
    """A coordinate of an iterated Henon map, which an automorphism of the plane makes a line."""
    before, now = X, Y
    for _ in range(steps):
        before, now = now, combine((1, mul(now, now)), (-1, before), (1, ONE))
    return now, 0


def resultant(a: list[int], b: list[int]) -> int:
    """Modulo PRIME, for coefficients from the top down, where no remainder loses more than one degree."""
    result = 1
    while len(b) > 1:
        result = result * (-1) ** ((len(a) - 1) * (len(b) - 1)) * pow(b[0], len(a) - len(b) + 1, PRIME) % PRIME
        inverse = pow(b[0], -1, PRIME)
        while len(a) >= len(b):
            q = a[0] * inverse % PRIME
            a = [(c - q * d) % PRIME for c, d in itertools.zip_longest(a[1:], b[1:], fillvalue=0)]
        a, b = b, a
    return result * pow(b[0], len(a) - 1, PRIME) % PRIME


def interpolate(degree: int, value: Callable[[int, int], int]) -> Poly:
    """The primitive polynomial of this degree with these values modulo PRIME, at points far from any special one."""
    xs, ys = (range(start, start + degree + 1) for start in (10**6, 10**9))
    inverses = [pow(max(n, 1), -1, PRIME) for n in range(degree + 1)]

    def newton(nodes: range, values: list[int]) -> list[int]:
        for step in range(1, degree + 1):
            values[step:] = [(b - a) * inverses[step] % PRIME for a, b in itertools.pairwise(values[step - 1 :])]
        result: list[int] = []
        for node, c in zip(reversed(nodes), reversed(values), strict=True):
            result = [(a - node * b) % PRIME for a, b in zip([c, *result], [*result, 0], strict=True)]
        return result

    rows = [newton(ys, [value(x, y) for y in ys]) for x in xs]
    columns = [newton(xs, list(column)) for column in zip(*rows, strict=True)]
    f = {(i, j): c - PRIME * (2 * c > PRIME) for j, column in enumerate(columns) for i, c in enumerate(column) if c}
    content = math.gcd(*f.values())
    return {monomial: c // content for monomial, c in f.items()}


def units(generator: random.Random, count: int, size: int) -> list[int]:
    return [generator.choice((-1, 1)) * generator.randint(1, size) for _ in range(count)]


def rational(degree: int, generator: random.Random) -> tuple[Poly, int]:
    """The image of a line under random forms of this degree. Its nodes are one orbit."""
    *coordinates, z = (units(generator, degree + 1, 9) for _ in range(3))

    def value(*point: int) -> int:
        return resultant(
            *([c - t * d for c, d in zip(f, z, strict=True)] for f, t in zip(coordinates, point, strict=True))
        )

    return interpolate(degree, value), 0


def dense(degree: int, generator: random.Random, size: int = 99) -> Poly:
    monomials = [(i, j) for i in range(degree + 1) for j in range(degree + 1 - i)]
    return dict(zip(monomials, units(generator, len(monomials), size), strict=True))


def dual(degree: int, generator: random.Random) -> tuple[Poly, int]:
    """The tangents of a random smooth curve, which have its genus, with nodes and cusps."""
    f = dense(degree, generator, 3)

    def discriminant(slope: int, intercept: int) -> int:
        cut = [0] * (degree + 1)
        for (i, j), c in f.items():
            for k in range(j + 1):
                cut[degree - i - k] += c * math.comb(j, k) * slope**k * intercept ** (j - k)
        return resultant(cut, [c * (degree - n) for n, c in enumerate(cut[:-1])]) * pow(cut[0], -1, PRIME) % PRIME

    return interpolate(degree * (degree - 1), discriminant), math.comb(degree - 1, 2)


def cyclic(order: int, generator: random.Random) -> tuple[Poly, int]:
    """A cyclic cover of the line, seen from a general direction, and its genus by Riemann and Hurwitz."""
    exponents = [1] + [generator.randint(1, 6) for _ in range(3 + order // 2)]
    points, line = generator.sample(range(-order, order), len(exponents)), add(X, Y)
    branched = product(combine((1, line), (-a, ONE)) for a, e in zip(points, exponents, strict=True) for _ in range(e))
    ramification = sum(order - math.gcd(order, e) for e in [*exponents, sum(exponents)])
    return sub(product([combine((1, X), (2, Y))] * order), branched), 1 - order + ramification // 2


def suzuki(root: int) -> tuple[Poly, int]:
    """Over GF(2), for a power of 2."""
    q = 2 * root**2
    return {(0, q): 1, (0, 1): 1, (q + root, 0): 1, (root + 1, 0): 1}, root * (q - 1)


def artin_mumford(q: int) -> tuple[Poly, int]:
    """In the characteristic that divides q."""
    return sub(mul({(q, 0): 1, (1, 0): -1}, {(0, q): 1, (0, 1): -1}), ONE), (q - 1) ** 2


def hermitian(q: int) -> tuple[Poly, int]:
    """y^q + y = x^(q^3 + 1), in the characteristic that divides q."""
    return {(0, q): 1, (0, 1): 1, (q**3 + 1, 0): -1}, (q - 1) * q**3 // 2


def with_polar(f: Poly) -> tuple[Poly, Poly]:
    return f, {(i, j - 1): j * c for (i, j), c in f.items() if j}
