A.<x,y> = AffineSpace(2, QQ)
C = Curve(y - x^2)
pairs = [(Curve(y), A(0,0)), (Curve(y - 1), A(0,0)), (Curve(y - 2*x + 1), A(1,1)), (C, A(0,0))]
for k, (D, P) in enumerate(pairs, 1):
    try:
        m = C.intersection_multiplicity(D, P)
    except TypeError:
        m = 0
    print("pair", k, "gives", m)
n = 1
while n < 4:
    print(C.intersection_multiplicity(Curve(y - x^2 - x^(2*n + 1)), A(0,0)))
    n += 1
