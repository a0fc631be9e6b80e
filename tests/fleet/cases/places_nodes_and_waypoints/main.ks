print round(altitude) + " " + round(periapsis) + " " + round(orbit:inclination) + " " + round(orbit:lan).
print nextnode:prograde + " " + round(nextnode:eta) + " " + ship:partstagged("spare"):length.
print target:name + " " + target:status + " " + round(target:latitude) + " " + target:loaded.
list targets in others.
print others:length + " " + round(vessel("wingman"):distance) + " " + vessel("Wingman"):loaded.
print allwaypoints():length + " " + waypoint("crater"):geoposition:lng + " " + waypoint("Crater"):agl.
print round((waypoint("Crater"):position - mun:position):mag - mun:radius).
set kuniverse:activevessel to target.
print activeship:name + " " + ship:name + " " + target:loaded + " " + ship:loaded.
writejson(list(target), "1:/saved.json").
print readjson("1:/saved.json")[0] = target.
//> 90000 20000 30 45
//> 25 600 1
//> Base LANDED 10 False
//> 2 50 True
//> 1 6 100
//> 100
//> Base Scout True False
//> True
