local block is ship:rcs[0].
local module is block:getmodule("ModuleRCSFX").
module:doevent("Show Actuation Toggles").
module:setfield("fore by throttle", true).
module:setfield("yaw", false).
print module:alleventnames[0] + " " + block:forebythrottle + " " + block:yawenabled + " " + block:pitchenabled.
//> hide actuation toggles True False True
