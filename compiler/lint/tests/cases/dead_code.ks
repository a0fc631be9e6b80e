function early {
  return later().
  print 1. //~ unreachable: RETURN
  function later {}
}
function branches {
  parameter unused_parameter.
  if true { return 1. } else return 2.
  print 2. //~ unreachable: no branch
}
until false { if true break. }
for unused_item in list() {}

local forgotten is 1. //~ unused-local: variable `forgotten`
set forgotten to 2.
local function helper {} //~ unused-local: function `helper`
local _on_purpose is 1.
local arrow is vecdraw().
local captured is 1.
when captured > 1 then {}

copy "a" from 0. //~ retired: copypath
unset all. //~ retired: UNSET ALL

until false { wait 1. }
print 3. //~ unreachable: never ends
