local arrow is vecdraw(v(0, 0, 0), { return 5. }, red, "", 1, true).
wait 1.
print "unreached".
//! runtime main.ks:2
