// Nothing in the game is perfectly still, and scripts divide by these.
wait 1.
for reading in list(airspeed, abs(verticalspeed), groundspeed, ship:q, velocity:surface:mag, ship:angularvel:mag)
  print reading > 0 and reading < 0.004.
print airspeed = velocity:surface:mag or abs(airspeed - velocity:surface:mag) < 1e-9.
local before is altitude.
wait 100.
print altitude = before.
//> True
//> True
//> True
//> True
//> True
//> True
//> True
//> True
