// From the launch pad to the surface of the Mun, and home under a parachute.
//
//     kerbo run --vessel munar examples/mun.ks

@lazyglobal off.

when maxthrust = 0 and stage:number > 2 then {
    stage.
    preserve.
}

report("Lift-off").
ascend(80000, { return 90 - 90 * min(1, altitude / 50000) ^ 0.6. }).
report("In orbit round Kerbin").
fly(transferTo(mun, 20000)).
warpFor(eta:transition + 10).
fly(circularAt(time:seconds + eta:periapsis)).
report("In orbit round the Mun").
land().
report("Landed on the Mun").
ascend(15000, { return max(10, 90 - altitude / 5). }).
report("Back in orbit").
fly(returnTo(30000)).
warpFor(eta:transition + 10).
report("Falling to Kerbin").
reenter().
report("Home").

function report {
    parameter event.
    print timespan(missiontime):full:padright(16) + event.
}

function warpFor {
    parameter seconds.
    local goal is time:seconds + seconds.
    warpto(goal).
    wait until time:seconds >= goal.
}

function acceleration {
    return max(0.1, availablethrust / mass).
}

// Climbs at the pitch that `pitchNow` gives, and circularises.
function ascend {
    parameter goal, pitchNow.
    lock steering to heading(90, pitchNow()).
    lock throttle to 1.
    wait until apoapsis > goal.
    gear off.
    lock steering to prograde.
    lock throttle to (goal - apoapsis) / 1000.
    wait until altitude > body:atm:height.
    lock throttle to 0.
    wait 0.
    fly(circularAt(time:seconds + eta:apoapsis)).
}

function circularAt {
    parameter moment.
    local radius is (positionat(ship, moment) - body:position):mag.
    local burn is node(moment, 0, 0, sqrt(body:mu / radius) - velocityat(ship, moment):orbit:mag).
    add burn.
    return burn.
}

function fly {
    parameter burn.
    local lead is burn:deltav:mag / acceleration() / 2.
    lock steering to burn:deltav.
    warpFor(burn:eta - lead - 30).
    wait until burn:eta < lead.
    lock throttle to burn:deltav:mag / acceleration().
    wait until burn:deltav:mag < 0.1.
    lock throttle to 0.
    unlock steering.
    remove burn.
    wait 0.
}

// Slides a burn round one orbit, then refines it, to make `miss` of its next patch as small as it can be.
function bestBurn {
    parameter speed, miss.
    local burn is node(time:seconds + 180, 0, 0, speed).
    add burn.
    local best is lexicon("time", burn:time, "miss", 1e12).
    local first is burn:time.
    for span in list(orbit:period, orbit:period / 50) {
        for step in range(100) {
            set burn:time to first + span * step / 100.
            if burn:orbit:hasnextpatch and miss(burn:orbit:nextpatch) < best:miss {
                set best to lexicon("time", burn:time, "miss", miss(burn:orbit:nextpatch)).
            }
        }
        set first to best:time - span / 100.
    }
    set burn:time to best:time.
    return burn.
}

function transferTo {
    parameter moon, goal.
    local near is orbit:semimajoraxis.
    local far is moon:orbit:semimajoraxis.
    local speed is sqrt(body:mu / near) * (sqrt(2 * far / (near + far)) - 1).
    return bestBurn(speed, { parameter flyby. return abs(flyby:periapsis - goal) + 1000 * flyby:inclination. }).
}

function returnTo {
    parameter goal.
    return bestBurn(290, { parameter fall. return abs(fall:periapsis - goal). }).
}

// Drops the transfer stage, stops over the ground, and falls as fast as can still be braked.
function land {
    lock steering to srfretrograde.
    wait until vang(facing:vector, srfretrograde:vector) < 2.
    lock throttle to 1.
    wait until groundspeed < 20.
    lock throttle to 0.
    until stage:number = 2 {
        stage.
    }
    gear on.

    local box is ship:bounds.
    lock gravity to body:mu / body:position:sqrmagnitude.
    lock safeSpeed to 1.5 + sqrt(max(0, box:bottomaltradar - 3) * (acceleration() - gravity)).
    lock steering to up:vector * 10 - velocity:surface.
    lock throttle to (gravity + 2 * (airspeed - safeSpeed)) / acceleration().
    wait until status = "LANDED".
    lock throttle to 0.
    wait 5.
}

function reenter {
    warpFor(eta:periapsis - 400).
    stage.
    wait until stage:ready.
    stage.
    lock steering to srfretrograde.
    wait until airspeed < 300 and altitude < 10000.
    unlock steering.
    wait until status = "LANDED" or status = "SPLASHED".
}
