// options: --orbit Kerbin,200000
// With another raw input in use, kOS applies MAINTHROTTLE after the lock.
lock throttle to 0.
set ship:control:mainthrottle to 1.
wait 0.5.
print ship:thrust > 0.
set ship:control:roll to 0.01.
wait 0.5.
print ship:thrust > 0.
//> False
//> True
