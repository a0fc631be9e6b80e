// Rounding errors grow until the rotation is no number. The signs of its NaNs depend on the order
// of each product's operands, and must not show.
set aim to r(0, 9, 3).
for i in range(82) set aim to aim:inverse * r(2, sin(2) * 9, 7) * (r(-2.5, 1, 7) * aim).
print aim.
//> R(NaN,NaN,NaN)
