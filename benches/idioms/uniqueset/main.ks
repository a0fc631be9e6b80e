// Keeps the parts that have been seen in a UNIQUESET.
parameter n.
local seen is uniqueset().
local total is 0.
for i in range(n) {
  local id is mod(i * 37, 301).
  if seen:contains(id) { seen:remove(id). set total to total + id. } else { seen:add(id). }
}
print total + " " + seen:length.
