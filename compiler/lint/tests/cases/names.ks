print altitdue. //~ unknown-name: did you mean `altitude`?
print altitdue.
print nonesuch(). //~ unknown-name: not defined anywhere
print sqrt. //~ unknown-name: is a function
{ local inner is 1. print inner. }
print inner. //~ unknown-name: not defined at this place
print early. //~ unknown-name: not defined at this place
local early is 1.
print early.

function reads_later { return later. }
local later is reads_later().
if defined optional print optional.
print from_sibling + from_generated + from_broken + ag250.
log "global from_generated is 1." to generated.
list engines in motors.
copypath(motors.ks, backup).

print motors.length. //~ dotted-name: write `motors:length`
print ship:velocity.surface. //~ dotted-name: velocity:surface
log 1 to motors.log.

lock stering to up. //~ misspelt-global: did you mean `steering`?
set burn_time to 1.
set burn_tim to burn_time + 1. //~ misspelt-global: did you mean `burn_time`?
set burn_time2 to 2.
//// sibling.ks
set from_sibling to 1.
//// broken.ks
global from_broken is 1
//// strict.ks
@lazyglobal off.
local count is 0.
set cuont to count + 1. //~ lazy-global: did you mean `count`?
list parts in pieces. //~ lazy-global: `pieces` is not declared
set from_sibling to 2.
sas on.
//// lacks_library.ks
run library. //~ missing-file: no file `library`
print from_the_library().
print apoapsys. //~ unknown-name: did you mean `apoapsis`?
//// launch_test.ks
function test_height { assert_equal(1, 1). }
//// not_tested.ks
assert_equal(1, 1). //~ unknown-name: `assert_equal`
