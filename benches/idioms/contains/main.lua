local n = tonumber(arg[1])
local function indexof(items, wanted)
  for index = 1, #items do if items[index] == wanted then return index - 1 end end
  return -1
end
local moons, asked = { "Mun", "Minmus", "Gilly", "Ike", "Laythe", "Tylo" }, { "Ike", "Duna", "Mun", "Tylo", "Eve", "Gilly", "Jool" }
local total = 0
for i = 0, n - 1 do
  local name = asked[i % 7 + 1]
  if indexof(moons, name) >= 0 then total = total + indexof(moons, name) end
end
print(string.format("%.0f", total))
