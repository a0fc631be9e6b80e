local n = tonumber(arg[1])
profile = { { 0, 90 }, { 1000, 85 }, { 5000, 70 }, { 12000, 45 }, { 30000, 20 }, { 70000, 0 } }
local function pitchAt(height)
  for i = 2, #profile do
    if height < profile[i][1] then
      local low = profile[i - 1]
      return low[2] + (profile[i][2] - low[2]) * (height - low[1]) / (profile[i][1] - low[1])
    end
  end
  return 0
end
local total = 0
for i = 0, n - 1 do total = total + pitchAt(i * 13 % 80000) end
print(string.format("%.0f", math.floor(total / 100)))
