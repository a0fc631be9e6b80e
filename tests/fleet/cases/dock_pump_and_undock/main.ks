local port is ship:dockingports[0].
local berth is vessel("Depot"):dockingports[0].
set target to berth.
print port:state + " " + port:nodetype + " " + round(vang(port:portfacing:vector, berth:portfacing:vector)).
local pump is transfer("monopropellant", berth:ship:parts, ship:parts, 0.05).
set pump:active to true.
wait 0.1.
print pump:status + ": " + pump:message.

rcs on.
set ship:control:fore to 1.
wait 0.5.
set ship:control:fore to 0.
wait until port:haspartner.
print port:state + " " + berth:state + " " + (port:partner = berth) + " " + hastarget.
print ship:elements:length + " " + core:element:name + " " + berth:dockedshipname.
set pump:active to true.
wait until not pump:active.
print pump:status + " " + pump:transferred.
set pump to transfer("monopropellant", ship:elements[1], core:element, 50).
set pump:active to true.
wait until not pump:active.
print pump:status + ": " + pump:message.

set ship:elements[1]:name to "Old Depot".
port:undock().
print port:state + " " + berth:ship:name + " " + ship:elements:length.
wait 30.
print port:state.
//> Ready size1 180
//> Failed: To and From are not connected
//> Docked (dockee) Docked (docker) True False
//> 2 Tug Depot
//> Finished 0.05
//> Failed: Destination is out of space
//> Disengage Old Depot 1
//> Ready
