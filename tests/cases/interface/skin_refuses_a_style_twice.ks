local skin is gui(100):skin.
skin:add("mine", skin:label).
print skin:has("mine").
skin:add("mine", skin:label).
//> True
//! runtime main.ks:4
