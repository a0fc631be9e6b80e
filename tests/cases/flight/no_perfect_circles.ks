// options: --orbit Kerbin,100000
print orbit:eccentricity > 0 and orbit:eccentricity < 1e-6.
print round(apoapsis) + " " + round(periapsis) + " " + (verticalspeed <> 0).
//> True
//> 100000 100000 True
