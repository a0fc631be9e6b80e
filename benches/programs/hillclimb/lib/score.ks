set planetMu to 3.5316e12.
set startRadius to 680000.

function missDistance {
  parameter burn.
  set tries to tries + 1.
  set speed to sqrt(planetMu / startRadius) + burn[0].
  set speedSquared to speed ^ 2 + burn[1] ^ 2 + burn[2] ^ 2.
  set sma to 1 / (2 / startRadius - speedSquared / planetMu).
  return abs(2 * sma - startRadius - wanted) + abs(burn[1] - 20) * 900 + abs(burn[2] + 10) * 900.
}
