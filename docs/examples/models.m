P<u,v> := PolynomialRing(GF(5), 2);
level := 11;
models := [ v^2 - u^5 - 1,
            v^2 + v - u^3 + u^2 ];
