// Has maneatingape/rsvp plan a transfer to Duna, as its README shows, and flies the departure.
set config:ipu to 2000.
runoncepath("0:/src/main").
// On the best day of the first window the Mun is in the way, which RSVP reports and leaves to the player.
local options is lexicon("create_maneuver_nodes", "both", "earliest_departure", 216 * 21600).
local plan is rsvp:goto(duna, options).
print "planned: " + plan:success + ", " + allnodes:length + " nodes".

function sleepUntil {
    parameter moment.
    warpto(moment).
    wait until time:seconds >= moment.
}

local departure is nextnode.
local exhaustSpeed is ship:engines[0]:visp * constant:g0.
local halfBurn is mass * exhaustSpeed / availablethrust * (1 - constant:e ^ (-departure:deltav:mag / 2 / exhaustSpeed)).
sleepUntil(departure:time - halfBurn - 60).
lock steering to departure:deltav.
wait until departure:eta <= halfBurn.
lock throttle to min(1, departure:deltav:mag * mass / availablethrust).
wait until departure:deltav:mag < 0.02.
unlock throttle.
unlock steering.
print "burnt".

remove departure.
until body = duna {
    sleepUntil(time:seconds + min(orbit:nextpatcheta + 60, 1e7)).
    print "at " + body:name.
}
