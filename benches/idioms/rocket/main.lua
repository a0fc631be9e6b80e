local n = tonumber(arg[1])
local total = 0
for i = 0, n - 1 do
  local exhaust = (250 + i % 100) * 9.80665
  local final = 20 / 2.718281828459045 ^ ((100 + i % 900) / exhaust)
  total = total + exhaust * math.log(25 / final)
end
print(string.format("%.0f", math.floor(total / 1000)))
