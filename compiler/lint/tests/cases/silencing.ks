// kerbo: allow-file(unused-local)
local forgotten is 1.

print first. // kerbo: allow(unknown-name)
print second. //~ unknown-name: `second`
// kerbo: allow(retired, unknown-name)
print third.
// kerbo: allow(retired)
print fourth. //~ unknown-name: `fourth`
print "// kerbo: allow(unknown-name)" + fifth. //~ unknown-name: `fifth`
// Made by a mod. // kerbo: allow(unknown-name)
print sixth.
