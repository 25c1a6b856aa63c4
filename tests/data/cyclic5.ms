x1, x2, x3, x4, x5
0
x1 + x2 + x3 + x4 + x5,
x1*x2 + x2*x3 + x3*x4 + x4*x5 + x5*x1,
x1*x2*x3 + x2*x3*x4 + x3*x4*x5 + x4*x5*x1 + x5*x1*x2,
x1*x2*x3*x4 + x2*x3*x4*x5 + x3*x4*x5*x1 + x4*x5*x1*x2 + x5*x1*x2*x3,
x1*x2*x3*x4*x5 - 1
