local n = tonumber(arg[1])
local function newFilter(gain)
  local level = 0
  return { feed = function(x) level = level + gain * (x - level) end, read = function() return level end }
end
local filters, total = { newFilter(0.5), newFilter(0.25), newFilter(0.125) }, 0
for i = 0, n - 1 do
  for _, filter in ipairs(filters) do filter.feed(i % 64) total = total + filter.read() end
end
print(string.format("%.0f", math.floor(total / 100)))
