// Reads comma-separated tags with SPLIT, TRIM and TONUMBER, and writes them back with JOIN.
parameter n.
local tags is list("12, 400, 7", "3,5,8,13", " 90 ,80000", "1,2,3,4,5,6").
local total is 0.
for i in range(n) {
  local fields is list().
  for field in tags[mod(i, 4)]:split(",") { fields:add(field:trim:tonumber(0) + mod(i, 3)). }
  set total to total + fields:join(";"):length + fields[0].
}
print total.
