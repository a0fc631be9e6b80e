local all is ship:parts.
print all:typename + " " + all:istype("List") + " " + (all[0] = ship:rootpart).
print all:contains(ship:rootpart) + " " + all:indexof(ship:rootpart) + " " + all:sublist(0, 2):length.
local own is all:copy.
own:remove(0).
print all:length - own:length.
local total is 0.
for part in all if not part:istype("LaunchClamp") set total to total + part:mass.
print abs(total - mass) < 1e-9.
//> List True True
//> True 0 2
//> 1
//> True
