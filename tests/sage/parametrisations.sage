A.<x,y> = AffineSpace(QQ, 2)
for f in [y^2 - x, x^2 + y^2 + 7, (x^2 + y^2 - 2*x)^2 - x^2 - y^2, x*y^2 - 3, x^2/2 + y^2 - 3/4]:
    print(Curve([f], A).rational_parameterization())
P.<u,v,w> = ProjectiveSpace(QQ, 2)
C = Curve([v^2*w - u^3 - u^2*w], P)
phi = C.rational_parameterization()
print("genus", C.genus(), "by", phi)
print(Curve([u^2*v^2 + v^2*w^2 + w^2*u^2], P).rational_parameterization())
