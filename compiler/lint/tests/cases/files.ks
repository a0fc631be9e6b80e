runpath("0:/lib/orbit").
runpath("1:/Orbit.ksm").
runpath("lib/orbti"). //~ missing-file: did you mean `lib/orbit.ks`?
runpath("0:/libs/orbit"). //~ missing-file: no file `0:/libs/orbit`
log "print 1." to "made.ks".
run made.
run burn.v1.2. //~ missing-file: to run `burn.v1.2`, write its whole name in quotes
if exists("update") run update.
runpath("lib/" + "computed").
run broken. //~ broken-file: `broken.ks` has a syntax error

print period_now. //~ needs-parentheses: write `period_now()`
print period_now().
run child.
runoncepath("lib/orbit").
run rival. //~ duplicate-function: `lib/orbit.ks` already defines `circularize`
if anything() run left. else run right.

function anything { return true. }
function anything { return false. } //~ duplicate-function: already defined above
//// lib/orbit.ks
lock period_now to 1.
function circularize {}
//// burn.v1.2.ks
//// child.ks
runoncepath("lib/orbit").
print period_now.
//// rival.ks
function circularize {}
//// left.ks
function main {}
//// right.ks
function main {}
//// broken.ks
print
