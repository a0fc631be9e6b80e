print round(). //~ argument-count: takes 1 to 2 arguments, but is given none
print sqrt(1, 2). //~ argument-count: takes 1 argument, but is given 2
print sqrt("16"). //~ type-mismatch: needs a Scalar here, not a String
print list(1):add(). //~ argument-count: `add`
print "a":contains. //~ argument-count: given none

function two { parameter a, b is 0. return a + b. }
print two(1) + two(1, 2).
print two(1, 2, 3). //~ argument-count: takes 1 to 2 arguments, but is given 3
print two. //~ argument-count: given none
local one is { parameter a. return a. }.
print one(). //~ argument-count: takes 1 argument

function any { until false { parameter next is 0. if next = 0 return. } }
any(1, 2, 3).

run launch. //~ argument-count: `launch.ks` takes 1 argument
runpath("launch", 80_000).
burn(1). //~ argument-count: takes no arguments
//// launch.ks
parameter height.
function burn {}
//// unrelated.ks
function burn { parameter seconds. }
