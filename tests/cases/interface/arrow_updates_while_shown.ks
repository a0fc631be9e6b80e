local calls is 0.
local arrow is vecdraw(v(0, 0, 0), { set calls to calls + 1. return v(calls, 0, 0). }).
wait 0.1.
print calls.
set arrow:show to true.
wait 0.1.
print calls + " " + arrow:vec:x.
set arrow:vecupdater to donothing.
wait 0.1.
print calls.
//> 0
//> 5 5
//> 5
