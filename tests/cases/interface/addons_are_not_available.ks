print addons:available("RT").
print addons:hasaddon("rt") + " " + addons:hasaddon("scansat").
print addons:tr:available or addons:kac:available or addons:rt:available.
print addons:tr:hassuffix("impactpos") + " " + addons:rt:hasconnection(ship) + " " + addons:rt:delay(ship).
print addons:tr:impactpos.
//> False
//> True False
//> False
//> True False 0
//! runtime main.ks:5
