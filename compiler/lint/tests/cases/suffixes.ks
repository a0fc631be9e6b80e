local items is list(1).
print items:lenght. //~ unknown-suffix: did you mean `length`?
print "text":mag. //~ unknown-suffix: a String has no suffix `mag`
print (v(1, 0, 0) * 2):length. //~ unknown-suffix: a Vector
set items:length to 2. //~ read-only-suffix: cannot be set
if items:hassuffix("extra") print items:extra.
print ship:liquidfuel + ship:typename.

local settings is lexicon("height", 1).
set settings:speed to 2.
print settings:height + settings:speed + settings:read_from_a_file.
print settings:heigth. //~ unknown-suffix: did you mean `height`?

function describe {
  parameter engine.
  print engine:flameout.
  print engine:flamout. //~ unknown-suffix: did you mean `flameout`?
}

local autopilot is addons:aa.
set autopilot:maxg to 2.
print stage:kerosene.
print stage:liquidfuell. //~ unknown-suffix: did you mean `liquidfuel`?
print ship:velocity:surface:magg. //~ unknown-suffix: a Vector
