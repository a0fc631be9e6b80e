// Colours are mutable, and an HSVA keeps its two sets of components in step.
set c to hsv(0.5, 1, 1).
print c + " " + c:html + " " + c:istype("RGBA").
set c:green to 0.
print round(c:hue, 3).
set mine to red.
set mine:a to 7.
set mine:b to 0.1.
print mine + " " + red.
writejson(list(mine, c), "1:/c.json").
print readjson("1:/c.json")[0].

//> HSVA(0.5, 1, 1, 1) #00ffff True
//> 0.667
//> RGBA(1, 0, 0.1, 1) RGBA(1, 0, 0, 1)
//> RGBA(1, 0, 0.1, 1)
