// Tidies part names with REPLACE, TOUPPER and ENDSWITH.
parameter n.
local names is list("fuel_tank_small", "solid_booster", "probe_core", "landing_leg_large", "parachute").
local total is 0.
for i in range(n) {
  local title is names[mod(i, 5)]:replace("_", " - "):toupper.
  if title:endswith("E") { set total to total + title:length. }
}
print total.
