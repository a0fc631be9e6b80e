// A burn whose quantities are locks, declared anew in each call.
parameter n.
function burn {
  parameter wanted.
  local gained is 0.
  local tonnes is 10.
  local lock remaining to wanted - gained.
  local lock accel to 200 / tonnes.
  local lock power to min(1, remaining / accel + 0.05).
  until remaining < 0.1 { set gained to gained + power * accel * 0.5. set tonnes to tonnes - 0.03125. }
  return tonnes.
}
local total is 0.
for i in range(n) { set total to total + burn(100 + mod(i, 400)). }
print floor(total).
