// A state machine whose states are strings.
parameter n.
local phase is "prelaunch".
local timer is 0.
local total is 0.
function enter { parameter next. set phase to next. set timer to 0. }
for i in range(n) {
  set timer to timer + 1.
  if phase = "prelaunch" { if timer > 3 { enter("ascent"). } }
  else if phase = "ascent" { set total to total + 2. if timer > 40 { enter("coasts"). } }
  else if phase = "coasts" { set total to total + 1. if timer > 25 { enter("circularise"). } }
  else if phase = "circularise" { set total to total + 3. if timer > 9 { enter("prelaunch"). } }
}
print total.
