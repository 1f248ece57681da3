#!/usr/bin/env sage
"""Contact of y^2 = x^n with a few test curves."""
R.<x,y> = PolynomialRing(QQ)
A2 = AffineSpace(R)
origin = A2.origin()

def contact(f, g, at=origin):
    return A2.curve(f).intersection_multiplicity(A2.curve(g), at)

tests = {"tangent": y, "parabola": y - x^2}
for n in [3..5]:
    f = y^2 - x^n - x^7
    print("curve:", f)
    for name, g in tests.items():
        print(f"  n = {n}, {name:10s} I = {int(contact(f, g)):2d}")

row = [contact(y - x^i, y - x^j) for i in range(1, 4) for j in range(i + 1, 5)]
print(row)
print("shifted: %s at %s" % (contact(y - (x - 1)^3, y, A2(1, 0)), A2(1, 0)))
print("{} and {}".format(contact(x, y), contact(x^2, y^3)))
