local box is gui(200):addvbox().
local low is box:addradiobutton("Low", true).
local high is box:addradiobutton("High").
set box:onradiochange to { parameter button. print "now " + button:text. }.
print box:radiovalue.
set high:pressed to true.
print low:pressed + " " + box:radiovalue.
//> Low
//> now High
//> False High
