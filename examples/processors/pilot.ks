// Flies straight up until a second processor says that the rocket will reach 5 km.
//
//     kerbo run examples/processors/pilot.ks --archive examples/processors --scenario examples/processors/scenario.toml
@lazyglobal off.

function nextMessage {
    wait until not core:messages:empty.
    return core:messages:pop:content.
}

processor("lookout"):connection:sendmessage(lexicon("apoapsis", 5000, "replyTo", core:tag)).
print "The lookout says: " + nextMessage().

lock steering to heading(0, 90).
lock throttle to 0.4.
stage.
print "The lookout says: " + nextMessage().
lock throttle to 0.
print "The lookout says: " + nextMessage().
