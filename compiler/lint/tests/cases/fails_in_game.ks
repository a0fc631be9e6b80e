parameter box, index.
clearscreen(). //~ fails-in-game: write `clearscreen.`
toggle beacon. //~ fails-in-game: does not exist yet
print beacon + defined "text":length.
toggle gear.
print random < 1. //~ fails-in-game: write `random()`
print defined box:nonesuch. //~ fails-in-game: hassuffix
set box:keys[0] to 1. //~ fails-in-game: index right after a suffix
set (box:keys)[0] to 1. //~ fails-in-game: index right after a suffix
set box["keys"][0] to 1.
toggle box:show. //~ fails-in-game: only a plain variable
set box() to 1. //~ fails-in-game: not its result
print (box)(1). //~ fails-in-game: :call
print box:add@. //~ fails-in-game: delegate of a suffix
print box#index. //~ fails-in-game: items[name]
print box#0 + box[index].

function named {}
set named to 1. //~ fails-in-game: sets or unlocks a function
unlock named. //~ fails-in-game: sets or unlocks a function
lock named to 1. //~ fails-in-game: a function and a lock
lock formula to 1.
unset formula. //~ fails-in-game: UNLOCK
from { local lock pace to 1. } until pace > 0 step { print pace. } do {} //~ fails-in-game: write `pace()`

function apply { parameter action. return action(1). }
apply({ parameter x. return x. }).
apply(sqrt@). //~ fails-in-game: built-in one

print path("a"):hasextension. //~ fails-in-game: opposite
print timestamp(1) >= timestamp(2). //~ fails-in-game: for times
local moment is timestamp(1).
set moment:hour to 1. //~ fails-in-game: wrong time
writejson(list(r(0, 90, 0)), "a.json"). //~ fails-in-game: Direction
until true { set box to { break. }. } //~ fails-in-game: outside its function
