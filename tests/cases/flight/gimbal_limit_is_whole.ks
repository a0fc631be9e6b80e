// options: --orbit Kerbin,200000
local gimbal is ship:engines[0]:gimbal.
set gimbal:limit to 33.4.
print gimbal:limit.
//> 33
