# An elliptic curve and a conic: the variables, the characteristic, then the equations.
x, y
0
y^2 - x^3 + x - 1,
x^2 - 3*x*y + y^2 - y
