local window is gui(200).
local button is window:addbutton("Go").
local slider is window:addhslider(0, 0, 10).
set button:onclick to { print "clicked". }.
set slider:onchange to { parameter value. print "slid to " + value. }.
wait 0.
local start is time:seconds.
set button:pressed to true.
set slider:value to 3.
set slider:value to 3.
print button:pressed.
print time:seconds - start.
//> clicked
//> slid to 3
//> False
//> 0
