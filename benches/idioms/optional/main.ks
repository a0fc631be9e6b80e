// Calls functions that have optional parameters, with and without them.
parameter n.
function clamp { parameter x, low is 0, high is 100. return max(low, min(high, x)). }
function blend { parameter a, b, share is 0.5. return a + (b - a) * share. }
local total is 0.
for i in range(n) {
  local x is mod(i, 300) - 50.
  set total to total + blend(clamp(x), clamp(x, 20)) + blend(0, clamp(x, -5, 5), 0.25).
}
print floor(total).
