// kOS converts what a suffix is set to, but casts what an action group is set to.
set ship:control:neutralize to 1.
print "before".
set gear to 1.
//> before
//! runtime main.ks:4
