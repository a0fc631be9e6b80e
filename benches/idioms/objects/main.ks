// Filters made by a constructor, as lexicons of delegates over its locals.
parameter n.
function newFilter {
  parameter gain.
  local level is 0.
  return lexicon("feed", { parameter x. set level to level + gain * (x - level). }, "read", { return level. }).
}
local filters is list(newFilter(0.5), newFilter(0.25), newFilter(0.125)).
local total is 0.
for i in range(n) {
  for filter in filters { filter:feed(mod(i, 64)). set total to total + filter["read"](). }
}
print floor(total / 100).
