local n = tonumber(arg[1])
local samples, total = {}, 0
for i = 0, n - 1 do
  samples[#samples + 1] = i * 7 % 50
  if #samples > 10 then table.remove(samples, 1) end
  local sum = 0
  for _, sample in ipairs(samples) do sum = sum + sample end
  total = total + sum / #samples
end
print(string.format("%.0f", math.floor(total)))
