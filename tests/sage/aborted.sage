A.<x,y> = AffineSpace(QQ, 2)
C = Curve(y^2 - x^3)
for g in [y - 3*x, y^2 - 2*x^3, y - 1, x]:
    D = Curve(g)
    print(D)
    print(g, "meets it", C.intersection_multiplicity(D, A(0, 0)), "times")
