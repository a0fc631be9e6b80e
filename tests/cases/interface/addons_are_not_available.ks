print addons:available("RT").
print addons:hasaddon("rt") + " " + addons:hasaddon("scansat").
print addons:tr:available or addons:kac:available or addons:rt:available.
print addons:rt:hassuffix("delay").
print addons:rt:delay(0).
//> False
//> True False
//> False
//> True
//! runtime main.ks:5
