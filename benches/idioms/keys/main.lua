local n = tonumber(arg[1])
local tanks, total = { liquidfuel = 360, oxidizer = 440, monopropellant = 30, xenongas = 400, ore = 75 }, 0
for _ = 1, n do
  for name in pairs(tanks) do tanks[name] = (tanks[name] + #name) % 500 end
  for _, amount in pairs(tanks) do total = total + amount end
end
print(string.format("%.0f", total))
