// SHIP:PARTS is a structure that calls itself a List, and meets a test that native code has made
// for plain lists.
function kind { parameter value. return choose 1 if value:istype("List") else 0. }
local values is list(list(), 1, "a", lexicon()).
local total is 0.
for round_ in range(3000) {
  if round_ = 2900 { values:add(ship:parts). values:add(queue()). }
  for value in values set total to total + kind(value) + (choose 1 if value:typename = "List" else 0).
}
print total.
//> 6200
