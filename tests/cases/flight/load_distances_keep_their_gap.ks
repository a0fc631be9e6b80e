local ranges is ship:loaddistance:orbit.
set ranges:load to 5000.
set ranges:pack to 100.
print ranges:unload + " " + ranges:unpack.
//> 5250 -50
