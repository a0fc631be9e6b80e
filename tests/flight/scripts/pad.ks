// options:
same("the status", status, "PRELAUNCH").
same("the body", body, kerbin).
near("the latitude", latitude, -0.0972, 0.0001).
near("the longitude", longitude, -74.5577, 0.0001).
near("the pad's height", geoposition:terrainheight, 72.4, 0).
near("the radar altitude", alt:radar, altitude - 72.4, 1e-6).
near("the lowest corner", ship:bounds:bottomaltradar, 0, 0.001).
near("the nose", facing:vector, up:vector, 1e-5).
near("the top", facing:topvector, heading(0, 90):topvector, 1e-5).
near("east", vcrs(up:vector, north:vector), heading(90, 0):vector, 1e-5).
near("the ground's speed", velocity:orbit, heading(90, 0):vector * 174.97, 0.01).
near("the body's centre", body:position, -up:vector * (600000 + altitude), 1).
near("the heading east", latlng(latitude, -70):heading, 90, 0.1).
near("gravity", ship:sensors:grav:mag, 9.807, 0.001).
near("the pressure", ship:sensors:pres, body:atm:altitudepressure(altitude) * constant:atmtokpa, 1e-3).
near("the prime meridian", vang(latlng(0, 0):position - body:position, solarprimevector), body:rotationangle, 1e-6).
same("the thrust before launch", maxthrust, 0).

set upward to up:vector.
set prime to solarprimevector.
wait 5400.
near("up, in axes that turn with the ground", up:vector, upward, 1e-5).
near("the drift of the prime vector", vang(prime, solarprimevector), 90.21, 0.01).
same("the mission's time", missiontime, 0).
