// Formats N lines of a flight display: rounding, padding and joining text.
parameter n.

function clock {
  parameter seconds.
  local minutes is floor(seconds / 60).
  local rest is floor(mod(seconds, 60)).
  return minutes + ":" + (choose "0" if rest < 10 else "") + rest.
}

function distance {
  parameter metres.
  if metres >= 10000 { return round(metres / 1000, 1) + " km". }
  return round(metres) + " m".
}

set letters to 0.
set far to 0.
for i in range(n) {
  set line to "T+" + clock(mod(i, 5000)) + " alt " + distance(mod(i * 37, 90000) + 0.3):padleft(9).
  set letters to letters + line:length.
  if line:contains("km") { set far to far + 1. }
}
print letters + " " + far.
