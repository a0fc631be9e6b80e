// The JIT enters the inner loop, whose items later turn out to be strings, again and again.
local items is list(1, 2, 3, 4).
local total is 0.
for pass in range(3) {
  for i in range(40000) {
    local sum is items[mod(i, 4)] + 1.
    set total to total + (choose sum:length if sum:istype("String") else sum).
  }
  set items[pass] to char(97 + pass).
  print total.
}
//> 140000
//> 280000
//> 410000
