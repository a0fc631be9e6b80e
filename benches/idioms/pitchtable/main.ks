// Interpolates in a table of heights and pitches.
parameter n.
global profile is list(list(0, 90), list(1000, 85), list(5000, 70), list(12000, 45), list(30000, 20), list(70000, 0)).
function pitchAt {
  parameter height.
  for i in range(1, profile:length) {
    if height < profile[i][0] {
      local low is profile[i - 1].
      return low[1] + (profile[i][1] - low[1]) * (height - low[0]) / (profile[i][0] - low[0]).
    }
  }
  return 0.
}
local total is 0.
for i in range(n) { set total to total + pitchAt(mod(i * 13, 80000)). }
print floor(total / 100).
