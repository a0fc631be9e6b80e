// options: --scenario fleet.toml --connectivity commnet
// A probe's own antenna does not reach home from Minmus. It talks only to a relay, and through it.
print homeconnection:isconnected.
print vessel("Relay"):connection:isconnected.
print vessel("Near"):connection:sendmessage("hello").
print vessel("Far"):connection:sendmessage("hello") + " " + vessel("Far"):connection:delay.
//> True
//> True
//> True
//> False -1
