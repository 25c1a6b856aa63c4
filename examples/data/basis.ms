# A Gröbner basis for grevlex, with one coefficient that is known to 3 digits only.
x, y
0
x^2 + (3 + O(7^3))*y - 1/7,
y^2 - 14*x + 2
