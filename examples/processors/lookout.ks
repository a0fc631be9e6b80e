// The boot file of the second processor: it watches the flight for pilot.ks.
@lazyglobal off.

wait until not core:messages:empty.
local orders is core:messages:pop:content.
local pilot is processor(orders:replyTo):connection.
print "Watching for " + orders:apoapsis + " m.".
pilot:sendmessage("ready").

wait until apoapsis > orders:apoapsis.
pilot:sendmessage("cut the engine").

wait until verticalspeed < 0.
pilot:sendmessage("over the top").
