// A lexicon that is cleared gives up its storage, and starts again.
set table to lexicon().
for round_ in range(3) {
  for i in range(40 - 18 * round_) table:add("k" + i, i).
  print table:length + " " + table:k3 + " " + table:haskey("k30").
  table:clear().
}
//> 40 3 True
//> 22 3 False
//> 4 3 False
