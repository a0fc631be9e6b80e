local n = tonumber(arg[1])
local names, total = { "fuel_tank_small", "solid_booster", "probe_core", "landing_leg_large", "parachute" }, 0
for i = 0, n - 1 do
  local title = names[i % 5 + 1]:gsub("_", " - "):upper()
  if title:sub(-1) == "E" then total = total + #title end
end
print(string.format("%.0f", total))
