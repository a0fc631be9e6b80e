// Run by main.ks.
print "5°".
