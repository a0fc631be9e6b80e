list targets in before.
lock throttle to 1.
stage.
wait 20.
stage.
list targets in after.
print before:length + " " + after:length + " " + after[0]:type.
local gap is after[0]:distance.
wait 3.
print after[0]:distance > gap.
//> 0 1 Debris
//> True
