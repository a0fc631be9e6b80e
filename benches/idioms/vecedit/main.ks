// Limits a vector by setting its MAG, and flattens it by setting a component.
parameter n.
local total is 0.
for i in range(n) {
  local push is v(mod(i, 7) - 3, 4, mod(i, 5)).
  set push:y to push:y / 2.
  if push:mag > 3 { set push:mag to 3. }
  set total to total + push:x + push:y.
}
print floor(total / 10).
