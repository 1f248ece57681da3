p := 5; K<a> := GF(p, 2);
P<x,y> := PolynomialRing(K, 2); /* two */
for i in [1..3] do g := x^3; end for;
L := [ <11, y^2 - x^3 - a>, <13, Curve(P, y^2 -
 x^5)> ];
E := EllipticCurve([0,-1,1,0,0]);
