local n = tonumber(arg[1])
local cache, total = {}, 0
for i = 0, n - 1 do
  local key = i % 23 .. "," .. i % 9
  if cache[key] then total = total + cache[key] cache[key] = nil else cache[key] = i % 100 end
end
print(string.format("%.0f", total))
