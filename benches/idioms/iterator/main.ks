// Walks a list with its ITERATOR, for the index beside the value.
parameter n.
local stages is list(5, 3, 8, 1, 9, 2, 7, 4, 6, 10).
local total is 0.
for i in range(n) {
  local walk is stages:iterator.
  until not walk:next { set total to total + walk:index * walk:value. }
}
print total.
