// A vector that is set changes for every holder, and as a key.
local a is v(3, 4, 0).
local b is a.
local table is lexicon(a, "found").
for i in range(20) { table:add(i, i). }
for i in range(3) {
  set a:z to a:z + b:x.
  set b:mag to 10.
  print round(a:z, 6) + " " + table:haskey(b:vec).
}
local zero is v(0, 0, 0).
set zero:mag to 5.
print zero.
local pid is pidloop(2, 0, 0).
for i in range(3) { set pid:setpoint to i. print pid:update(i, 10). }
//> 5.144958 True
//> 7.682213 True
//> 8.741573 True
//> V(0, 0, 0)
//> -20
//> -18
//> -16
