// A powered ascent with no coast: both controls locked, a staging trigger armed, and a condition tested in every tick.

stage.
set fullThrust to ship:maxthrustat(0).
when stage:ready and ship:maxthrustat(0) < fullThrust then {
    stage.
    set fullThrust to max(1, ship:maxthrustat(0)).
    preserve.
}

lock throttle to min(1, 20 * mass / max(1, maxthrust)).
lock steering to heading(90, 90 - 90 * min(1, altitude / 50000) ^ 0.6).
wait until apoapsis > 200000.
