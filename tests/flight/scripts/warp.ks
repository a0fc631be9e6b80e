// options: --orbit Kerbin,200000
set clock to kuniverse:timewarp.
set warp to 7.
wait 0.
same("a change of rate", clock:issettled, false).
wait until clock:issettled.
same("the rate at 200 km", clock:rate, 100).
same("the ship on rails", ship:unpacked, false).
set start to time:seconds.
wait 0.
near("a tick", time:seconds - start, 2, 1e-6).
clock:cancelwarp().
wait until clock:issettled.

warpto(50000).
wait until time:seconds >= 50000.
near("the arrival", time:seconds, 50000, 0.1).
same("the warp after it", warp, 0).

lock throttle to 0.1.
wait 0.1.
set warp to 3.
wait 1.
same("rails warp under power", clock:rate, 1).
lock throttle to 0.
set warp to 3.
wait 100.
same("rails warp as the throttle closes", clock:rate, 50).

set warpmode to "physics".
set warp to 3.
lock throttle to 1.
wait 5.
near("a tick of physics warp", clock:physicsdeltat, 0.08, 1e-12).
near("the thrust in it", ship:thrust, 60, 1e-9).
