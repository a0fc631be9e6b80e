print round(time:seconds).
wait until terminal:input:haschar.
print terminal:input:getchar() + " at " + round(time:seconds).
wait until ag3.
print "group at " + round(time:seconds).
wait until maxthrust > 0.
print "lit at " + round(time:seconds).
print terminal:input:getchar().
wait 60.
print terminal:input:haschar.
//> 1000
//> a at 1001
//> group at 1002
//> lit at 1003
//> z
//> False
