// Chooses by TYPENAME, as libraries do that take several kinds of argument.
parameter n.
function sizeOf {
  parameter thing.
  local type is thing:typename.
  if type = "Scalar" { return thing. }
  if type = "String" or type = "List" { return thing:length. }
  return 1.
}
local things is list(4, "four", list(1, 2), true, 2.5).
local total is 0.
for i in range(n) { set total to total + sizeOf(things[mod(i, 5)]). }
print floor(total).
