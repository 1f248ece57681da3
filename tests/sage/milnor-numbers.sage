P = PolynomialRing(QQ, ['x', 'y'], order=TermOrder('negdegrevlex'))
P.inject_variables()
singularities = [
    ("A4", x^5 + y^2, 4),
    ("D5", x^2*y + y^4, 5),
    ("E7", x^3 + x*y^3, 7),   # x(x^2 + y^3)
]
for name, f, mu in singularities:
    J = P.ideal([f.derivative(x), diff(f, y)])
    d = J.vector_space_dimension()
    assert d == mu, name
    print(name, f, d)

g = x^4 + y^5 + x^2*y^2
print("mu =", g.jacobian_ideal().vector_space_dimension())
print((P*(g.subs(x=x + y^2), y - x^2)).vector_space_dimension())
print(Ideal(g.gradient()).vector_space_dimension() == 10)
