// Looks names up in a list with CONTAINS and INDEXOF.
parameter n.
local moons is list("Mun", "Minmus", "Gilly", "Ike", "Laythe", "Tylo").
local asked is list("Ike", "Duna", "Mun", "Tylo", "Eve", "Gilly", "Jool").
local total is 0.
for i in range(n) {
  local name is asked[mod(i, 7)].
  if moons:contains(name) { set total to total + moons:indexof(name). }
}
print total.
