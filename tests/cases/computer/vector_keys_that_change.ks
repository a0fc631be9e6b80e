// A vector is found by the components that it has now, however large the collection.
local places is lexicon().
local seen is uniqueset().
local mover is v(0.5, 0, 0).
for i in range(100) {
    places:add(v(i, 0, 0), i).
    seen:add(v(i, 0, 0)).
}
places:add(mover, "mover").
seen:add(mover).
local found is 0.
for i in range(1, 3001) {
    set mover:y to i.
    if places:haskey(v(0.5, i, 0)) and not seen:contains(v(0.5, i - 1, 0)) set found to found + 1.
}
print found.
print places[v(0.5, 3000, 0)] + " " + places[v(42, 0, 0)].
print seen:remove(v(0.5, 3000, 0)) + " " + seen:length.
//> 3000
//> mover 42
//> True 100
