local window is gui(200).
set window:skin:label:fontsize to 20.
local first is window:addlabel().
local second is window:addlabel().
set first:style:fontsize to 9.
set first:style:margin:h to 4.
set first:style:hover:textcolor to blue.
print first:style:fontsize + " " + second:style:fontsize.
print first:style:margin:right + " " + first:style:margin:top + " " + first:style:hover:textcolor:r.
print window:skin:add("Mine", first:style):fontsize + " " + window:skin:has("mine").
set first:style:align to "middle".
//> 9 20
//> 4 0 0
//> 9 True
//! runtime main.ks:11
