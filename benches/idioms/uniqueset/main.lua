local n = tonumber(arg[1])
local seen, count, total = {}, 0, 0
for i = 0, n - 1 do
  local id = i * 37 % 301
  if seen[id] then seen[id] = nil count = count - 1 total = total + id else seen[id] = true count = count + 1 end
end
print(string.format("%.0f %d", total, count))
