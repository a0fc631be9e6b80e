// A search's answer changes with its collection, from one pass to the next.
local seen is uniqueset().
local names is list("a").
local table is lexicon().
for i in range(4) {
  print seen:contains(1) + " " + names:contains("B") + " " + names:indexof(2) + " " + table:keys:length + " " + table:values:join(",").
  if not seen:remove(1) { seen:add(1). }
  names:add(choose "b" if i = 1 else i).
  if not table:remove(0) { table:add(0, i). }
  set table["k" + i] to i.
}
local walk is names:iterator.
until not walk:next { print walk:index + ": " + walk:value. }
for thing in list("ab", list(1, 2), "", queue(3)) { for item in thing { print item. } }
//> False False -1 0 
//> True False -1 2 0,0
//> False True -1 2 1,0
//> True True 3 4 1,0,2,2
//> 0: a
//> 1: 0
//> 2: b
//> 3: 2
//> 4: 3
//> a
//> b
//> 1
//> 2
//> 3
