// Goes through a lexicon by its KEYS and by its VALUES.
parameter n.
local tanks is lexicon("liquidfuel", 360, "oxidizer", 440, "monopropellant", 30, "xenongas", 400, "ore", 75).
local total is 0.
for i in range(n) {
  for name in tanks:keys { set tanks[name] to mod(tanks[name] + name:length, 500). }
  for amount in tanks:values { set total to total + amount. }
}
print total.
