wait until ship:status = "SUBORBITAL". //~ impossible-value: did you mean "SUB_ORBITAL"
wait until "orbit" <> status. //~ impossible-value: did you mean "ORBITING"
print target:status = "crashed". //~ impossible-value: use one of PRELAUNCH
print status = "docked" or ship:status = "Landed".
local situation is ship:status.
print situation = "FLIGHT". //~ impossible-value: `status` is never
print orbit:transition = "ENCOUNTERS". //~ impossible-value: "ENCOUNTER"
print sasmode = "stability". //~ impossible-value: "STABILITYASSIST"
set sasmode to "stability".
set sasmode to "".
set sasmode to "retro". //~ impossible-value: did you mean "RETROGRADE"
set navmode to "ground". //~ impossible-value: use one of ORBIT, SURFACE, TARGET
set kuniverse:timewarp:mode to "rail". //~ impossible-value: "RAILS"
set ship:type to "satellite". //~ impossible-value: `type` cannot be
lock steering to "up". //~ impossible-value: KILL
lock steering to "kill".
lock throttle to "full". //~ impossible-value: give it a number
lock throttle to "0.5".

set target to "Minmis". //~ impossible-value: did you mean "Minmus"
set target to "Mun 1".
set target to "Station".
print body("Munn"):radius. //~ impossible-value: did you mean "Mun"
print body("Kerbol"):mu. //~ impossible-value: did you mean "Sun"
print body("Earth"):mu + body("Sol"):mu.
print body:name = "Kerban". //~ impossible-value: "Kerbin"
print ship:body = "Kerbin". //~ impossible-value: compare its `:name`
print situation:istype("Number"). //~ impossible-value: "Scalar"
print situation:typename = "Strng". //~ impossible-value: "String"
print situation:istype("string") or situation:istype("IRServo").

lock steering to 90. //~ type-mismatch: heading(degrees, pitch)
lock steering to mun. //~ type-mismatch: not a Body
lock steering to ship:velocity. //~ type-mismatch: not an OrbitableVelocity
lock steering to nextnode.
lock throttle to up. //~ type-mismatch: must be a number
lock wheelsteering to heading(90, 0). //~ type-mismatch: a compass heading
lock wheelsteering to latlng(0, 0).
set sasmode to prograde. //~ type-mismatch: must be a String
set gear to 1. //~ type-mismatch: must be a Boolean
set ship:control:fore to "1". //~ type-mismatch: must be a Scalar
set ship:control:neutralize to 1.

print ship:surfacespeed. //~ retired: use GROUNDSPEED
print surfacespeed. //~ retired: use GROUNDSPEED
print ship:termvelocity. //~ retired: removed in kOS 0.17

donothing(). //~ fails-in-game: DONOTHING

//// lone.ks
set ship:control:mainthrottle to 1. //~ fails-in-game: another raw control

//// raw.ks
set ship:control:fore to 1.
set ship:control:mainthrottle to 1.

//// order.ks
set tally to tally + 1. //~ read-before-set: only ever set from itself
print later. //~ read-before-set: is read before it is set
set later to 1.
until false {
  print previous. //~ read-before-set: is read before it is set
  if altitude > 10 print guarded.
  set previous to altitude.
  set guarded to 1.
  if altitude > 20 break.
}
prepare().
print prepared.
function prepare { set prepared to 1. }
if not (defined runs) set runs to runs + 1.
set shared to shared + 1.
lock deferred to last.
set last to 1.
print deferred.

//// shares.ks
set shared to 0.
