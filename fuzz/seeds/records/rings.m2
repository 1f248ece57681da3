K = toField(QQ[a]/(a^2+1))
R = K[x,y]
-- two
L = {"one" => x^5-y^2, ideal(x^3-a*y)}
S, (u, v) = polynomial_ring(GF(5), [:u, :v])
f = u^2 - v^3//2
g = v
