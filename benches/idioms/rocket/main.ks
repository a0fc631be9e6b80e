// The rocket equation both ways, with CONSTANT():E and LN.
parameter n.
local total is 0.
for i in range(n) {
  local exhaust is (250 + mod(i, 100)) * constant:g0.
  local final is 20 / constant():e ^ ((100 + mod(i, 900)) / exhaust).
  set total to total + exhaust * ln(25 / final).
}
print floor(total / 1000).
