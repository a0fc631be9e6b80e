// kOS's table lacks G flat, and keeps its figures in single precision.
print round(note("C4", 1):frequency, 3) + " " + round(note("Fb4", 1):frequency, 3) + " " + note("Gb4", 1):frequency.
writejson(note("A5", 0.5), "note.json").
print readjson("note.json"):frequency.
//> 261.626 369.994 0
//> 880
