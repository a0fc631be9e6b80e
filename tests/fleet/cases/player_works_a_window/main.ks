local window is gui(200).
set window:addbutton("<b>Launch</b>"):onclick to { print "launch at " + round(time:seconds, 1). }.
window:addlabel("Altitude").
set window:addtextfield("70"):onconfirm to { parameter text. print "altitude " + text. }.
local menu is window:addpopupmenu().
set menu:options to list(mun, minmus).
set menu:optionsuffix to "name".
set menu:onchange to { parameter choice. print "to " + choice:name. }.
window:addlabel("Throttle").
set window:addhslider():onchange to { parameter value. print "throttle " + value. }.
set window:addcheckbox("Safe", true):ontoggle to { parameter state. print "safe " + state. }.
local polled is window:addbutton("Polled").
window:show().
wait until polled:takepress.
print "polled, now " + polled:pressed.
// A trigger outranks a callback, which has to wait for it.
when true then { wait 2. print "trigger ends". }
wait 3.
//> launch at 1
//> altitude 80
//> to Minmus
//> throttle 1
//> safe False
//> polled, now False
//> trigger ends
//> launch at 8
