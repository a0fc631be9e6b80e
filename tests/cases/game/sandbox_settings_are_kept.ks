print career():canmakenodes + " " + kuniverse:hoursperday + " " + kuniverse:canrevert.
set kuniverse:defaultloaddistance:flying:unload to 30000.
print kuniverse:defaultloaddistance:flying:unload + " " + ship:loaddistance:flying:unload.
kuniverse:quicksaveto("before").
print kuniverse:quicksavelist:join(",").
kuniverse:quickload().
//> True 6 False
//> 30000 22500
//> before
//! runtime main.ks:6
