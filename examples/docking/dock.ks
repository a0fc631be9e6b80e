// Meets a depot in a higher orbit, docks with it, and fills the tank.
//
//     kerbo run examples/docking/dock.ks --scenario examples/docking/scenario.toml
@lazyglobal off.

local depot is target.

function relativeVelocity {
    return ship:velocity:orbit - depot:velocity:orbit.
}

function sleepUntil {
    parameter moment.
    warpto(moment).
    wait until time:seconds >= moment.
}

// Burns until the vector that `remaining` gives is spent.
function burn {
    parameter remaining.
    lock steering to remaining().
    wait until vang(facing:vector, remaining()) < 1.
    lock throttle to min(1, remaining():mag * mass / availablethrust).
    wait until remaining():mag < 0.2.
    lock throttle to 0.
    unlock steering.
}

// A Hohmann transfer, timed to arrive beside the depot. Returns when that will be.
function leaveOrbit {
    local low is orbit:semimajoraxis.
    local high is depot:orbit:semimajoraxis.
    local coast is constant:pi * sqrt(((low + high) / 2) ^ 3 / body:mu).
    local wantedLead is 180 - 360 * coast / depot:orbit:period.
    local lead is depot:longitude - ship:longitude.
    local catchUpRate is 360 / orbit:period - 360 / depot:orbit:period.
    local departure is time:seconds + mod(lead - wantedLead + 720, 360) / catchUpRate.
    local boost is node(departure, 0, 0, sqrt(body:mu / low) * (sqrt(2 * high / (low + high)) - 1)).
    add boost.
    sleepUntil(departure - 30).
    lock steering to boost:deltav.
    wait until boost:eta < 2.
    burn({ return boost:deltav. }).
    remove boost.
    return departure + coast.
}

// Thrusts towards `offset`, more slowly the nearer it is.
function driftTowards {
    parameter offset, topSpeed.
    local correction is offset:normalized * min(topSpeed, sqrt(offset:mag) / 4) - relativeVelocity().
    set ship:control:translation to -facing * correction * 4.
    wait 0.
}

function dock {
    parameter port, berth.
    lock steering to lookdirup(-berth:portfacing:vector, berth:portfacing:topvector).
    rcs on.
    local lock gap to berth:nodeposition - port:nodeposition.
    local lock doorstep to gap + berth:portfacing:vector * 15.
    until doorstep:mag < 0.3 { driftTowards(doorstep, 8). }
    until port:haspartner { driftTowards(gap + vxcl(berth:portfacing:vector, gap) * 4, 0.4). }
    set ship:control:neutralize to true.
    unlock steering.
    rcs off.
}

sleepUntil(leaveOrbit() - 20).
burn({ return -relativeVelocity(). }).
print "At rest " + round(depot:distance, 0) + " m from the depot.".

dock(ship:dockingports[0], depot:dockingports[0]).
print "Docked with " + ship:elements[1]:name + ".".

for fuel in list("LiquidFuel", "Oxidizer") {
    local pump is transferall(fuel, ship:elements[1], core:element).
    set pump:active to true.
    wait until not pump:active.
    print "Took on " + round(pump:transferred, 1) + " units of " + fuel + ".".
}
