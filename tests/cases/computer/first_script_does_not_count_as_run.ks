print "start".
runoncepath("main.ks").
print "end".

//> start
//> start
//> end
//> end
