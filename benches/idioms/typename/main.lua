local n = tonumber(arg[1])
local function sizeOf(thing)
  local kind = type(thing)
  if kind == "number" then return thing end
  if kind == "string" or kind == "table" then return #thing end
  return 1
end
local things, total = { 4, "four", { 1, 2 }, true, 2.5 }, 0
for i = 0, n - 1 do total = total + sizeOf(things[i % 5 + 1]) end
print(string.format("%.0f", math.floor(total)))
