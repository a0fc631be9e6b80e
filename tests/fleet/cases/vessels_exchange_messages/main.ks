local relay is vessel("Relay").
local items is list(1, 2).
print relay:connection:sendmessage(items) + " " + relay:connection:delay + " " + homeconnection:isconnected.
items:add(3).
wait until not ship:messages:empty.
print ship:messages:length + " " + ship:messages:peek:sender:name.
local reply is ship:messages:pop.
print reply:content[0] + " " + reply:content[1]:name + " " + reply:sentat:seconds.
wait 1.
print (relay:thrust > 0) + " " + ship:thrust.
//> True 0 True
//> 1 Relay
//> 2 Mun 0.06
//> True 0
