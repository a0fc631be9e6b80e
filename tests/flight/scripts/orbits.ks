// options: --orbit Kerbin,100000,400000
near("the periapsis", periapsis, 100000, 1e-3).
near("the time to the apoapsis", eta:apoapsis, orbit:period / 2, 0.1).
same("the transition", orbit:transition, "FINAL").
same("the time to it", eta:transition > 3e38, true).
near("the normal", vcrs(velocity:orbit, -body:position):normalized, v(0, 1, 0), 1e-9).
set far to positionat(ship, time + eta:apoapsis).
near("the height at the apoapsis", body:altitudeof(far), 400000, 0.01).
near("the Mun", positionat(mun, time), mun:position, 1000).
near("the Mun's speed", mun:velocity:orbit:mag, 542.49, 0.01).

set made to createorbit(30, 0.2, 2e6, 40, 50, 60, 0, kerbin).
near("a made orbit's node", made:lan, 40, 1e-9).
near("its argument", made:argumentofperiapsis, 50, 1e-9).
near("its mean anomaly", made:meananomalyatepoch, 60, 1e-9).
set again to createorbit(made:rstatevector, made:vstatevector, kerbin, time).
near("the same from its vectors", again:inclination, 30, 1e-6).

set burn to node(timespan(600), 0, 50, 100).
add burn.
same("the next node", nextnode, burn).
set after to burn:orbit.
near("the burn", burn:deltav:mag, sqrt(12500), 1e-6).
same("a normal burn's direction", burn:deltav:y > 0, true).
set burn:normal to 0.
near("the node's orbit, after an edit", after:inclination, 0, 1e-9).
near("the prediction through it", orbitat(ship, time + 700):apoapsis, after:apoapsis, 1e-6).

set burn:prograde to 800.
until burn:orbit:transition = "ENCOUNTER" {
    set burn:eta to burn:eta + 10.
}
same("the encounter", encounter:body, mun).
set entry to time:seconds + burn:orbit:nextpatcheta.
near("the distance at entry", (positionat(ship, entry + 0.01) - positionat(mun, entry)):mag, mun:soiradius, 50).
remove burn.
same("the plan", hasnode, false).
