// A moving average over the last ten samples, which drops the oldest with REMOVE(0).
parameter n.
local samples is list().
local total is 0.
for i in range(n) {
  samples:add(mod(i * 7, 50)).
  if samples:length > 10 { samples:remove(0). }
  local sum is 0.
  for sample in samples { set sum to sum + sample. }
  set total to total + sum / samples:length.
}
print floor(total).
