// Each part is rounded down, and keeps two digits after its sign.
print timestamp(-5):clock.
print timestamp(-3725):clock.
//> -01:-01:-05
//> -02:-03:-05
