// A cache whose keys are joined from numbers, and whose old entries are removed.
parameter n.
local cache is lexicon().
local total is 0.
for i in range(n) {
  local key is mod(i, 23) + "," + mod(i, 9).
  if cache:haskey(key) { set total to total + cache[key]. cache:remove(key). } else { cache:add(key, mod(i, 100)). }
}
print total.
