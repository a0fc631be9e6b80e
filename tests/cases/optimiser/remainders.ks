// Whole and fractional remainders, of both signs, by constants and by variables.
local total is 0.
for i in range(-40, 40) {
  set total to mod(total * 3 + mod(i, 7) + mod(i, -8) + mod(i, 1) + floor(i / 3) + floor(i / 4), 100003).
  if i <> 0 { set total to total + mod(1000, i). }
}
print total.
for x in list(-720, -360.5, -0.25, 0, 359.99999999999994, 720, 1e18, -1e300) {
  print mod(x, 360) + " " + mod(x, -0.1) + " " + mod(7.5, x + 1).
}
//> -14603
//> 0 -0.09999999999996 7.5
//> -0.5 -0.09999999999998 7.5
//> -0.25 -0.05 0
//> 0 0 0.5
//> 360 0.0999999999999232 7.5
//> 0 0.09999999999996 7.5
//> 280 0.0888487687421761 7.5
//> 0 -0.00011215964963493 7.5
