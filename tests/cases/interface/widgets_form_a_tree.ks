local window is gui(200).
local row is window:addhbox().
local label is row:addlabel("A rather long text").
local button is row:addbutton("Go").
print label + " " + button:inheritance.
print (button:parent = row) + " " + (button:gui = window) + " " + window:hasparent.
row:showonly(button).
print label:visible + " " + button:visible.
label:dispose().
print row:widgets:length + " " + label:hassuffix("pressed").
//> LABEL(A rather l...) Button derived from Label derived from Widget derived from Structure
//> True True False
//> False True
//> 1 False
