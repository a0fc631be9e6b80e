local window is gui(200).
local label is window:addlabel("none").
local calls is 0.
set label:textupdater to { set calls to calls + 1. return calls. }.
wait 0.1.
print label:text.
window:show().
wait 0.1.
print label:text.
clearguis().
wait 0.1.
print label:text.
//> none
//> 5
//> 5
