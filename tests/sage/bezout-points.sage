PP.<x,y,z> = ProjectiveSpace(QQ, 2)
C = Curve(y^2*z - x^3 + x*z^2)
D = Curve(x^2 - x*z)
total = 0
for P in C.intersection_points(D):
    m = C.intersection_multiplicity(D, P)
    total += m
    print(P, m)
print("total", total, "of", C.degree()*D.degree())

A.<u,v> = AffineSpace(GF(7), 2)
E, F = A.curve(v - u^3 + u), A.curve(v^2 - v*u^2*(u - 1))
print([E.intersection_multiplicity(F, Q) for Q in E.intersection_points(F)])
B.<s,t> = AffineSpace(QQ, 2)
X, Y = B.subscheme(t - (s + 2)^2*(s - 1/2)^3*(s^2 + 1)), B.subscheme(t)
for Q in X.intersection(Y).rational_points():
    print(X.intersection_multiplicity(Y, Q))
