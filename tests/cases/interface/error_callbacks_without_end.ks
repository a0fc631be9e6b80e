local box is gui(100):addcheckbox("loop").
set box:ontoggle to { parameter is_on. set box:pressed to not is_on. wait 0. }.
set box:pressed to true.
wait 1.
print "unreached".
//! runtime main.ks:2
