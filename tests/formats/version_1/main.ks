// Prints something of each file.
print ship:name + " " + ship:partsnamed("kettle")[0]:title + " " + round(altitude) + " " + round(time:seconds).
print target:name + " " + round(target:altitude).
local saved is readjson("saved.json").
print saved:keys[0] + " " + saved["Höhe"]:join(",") + " " + saved:v:z.
run library.
