from sage.structure.proof.all import polynomial
polynomial(False)
x = polygen(QQ)
K.<r> = NumberField(x^2 - 2)
A.<x,y> = AffineSpace(K, 2)
print(Curve(y - (x^4 - 4)^3).intersection_multiplicity(Curve(y), A(r, 0)))

k.<t> = GF(3)[]
F.<b> = GF(9, modulus=t^2 + 1)
A.<x,y> = AffineSpace(F, 2)
print(A.subscheme(y + b^2*x).intersection_multiplicity(A.subscheme(y - x + x^6), A.origin()))

F = FiniteField(2^4, 'g'); g = F.gen()
R = F['u,v']; u, v = R.0, R.1
print(Curve(v - g^4*u).intersection_multiplicity(Curve(v - (g + 1)*u - u^3), AffineSpace(R)(0, 0)))

for p in primes(2, 6):
    A = AffineSpace(GF(p), 2, 'x,y')
    x, y = A.gens()
    print(p, A.curve(y - 6*x - 10*x^2 - x^3).intersection_multiplicity(A.curve(y), A([0, 0])))

Z = CyclotomicField(5); zeta = Z.0
P.<X,Y,W> = ProjectiveSpace(2, Z)
print(P.curve(X^5 + Y^5 - W^5).intersection_multiplicity(P.curve(X - zeta*W), P(zeta, 0, 1)))
