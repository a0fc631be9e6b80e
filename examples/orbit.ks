// From the launch pad to a circular orbit.
//
//     kerbo run examples/orbit.ks [ALTITUDE]

parameter goal is 80000.

when maxthrust = 0 and stage:number > 2 then {
    stage.
    preserve.
}

print "Lift-off.".
lock throttle to 1.
lock steering to heading(90, 90 - 90 * min(1, altitude / 50000) ^ 0.6).
wait until apoapsis > goal.

print "Coasting to the apoapsis.".
lock steering to prograde.
lock throttle to (goal - apoapsis) / 1000.
wait until altitude > body:atm:height.
lock throttle to 0.

// What the ship's velocity lacks of a circular orbit at its present height.
lock level to vxcl(up:vector, velocity:orbit):normalized.
lock shortfall to level * sqrt(body:mu / body:position:mag) - velocity:orbit.
lock burnTime to shortfall:mag * mass / max(1, availablethrust).
wait until eta:apoapsis < burnTime / 2.

print "Circularising.".
lock steering to shortfall.
lock throttle to burnTime.
wait until shortfall:mag < 0.5.
lock throttle to 0.

print "In orbit: " + round(periapsis / 1000, 1) + " by " + round(apoapsis / 1000, 1) + " km.".
