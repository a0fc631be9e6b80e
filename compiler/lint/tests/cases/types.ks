parameter anything.
local label is "height " + anything.
print label - 1. //~ type-mismatch: a String cannot be subtracted
print true + 1. //~ type-mismatch: a Boolean and a Scalar cannot be added
print v(1, 0, 0) > 2. //~ type-mismatch: cannot be put in order
if list() print 1. //~ type-mismatch: neither true nor false
for key in lexicon() print key. //~ type-mismatch: `:keys`
local factor is 2.
print factor[0]. //~ type-mismatch: cannot be indexed
print factor(1 + 2). //~ type-mismatch: write `*`

function make { return { return list(1). }. }
print make()[0]. //~ type-mismatch: a Delegate cannot be indexed
function title { if anything return "a". return "b". }
print title * 2. //~ type-mismatch: a String cannot be multiplied

local changing is "none".
set changing to 1.
print changing - 1 + anything * 2 + (true and list()).
set shared to "text".
print shared - 1.
//// other.ks
set shared to 1.
