local n = tonumber(arg[1])
local function iterator(items)
  return { index = -1, next = function(self)
    self.index = self.index + 1
    self.value = items[self.index + 1]
    return self.value ~= nil
  end }
end
local stages, total = { 5, 3, 8, 1, 9, 2, 7, 4, 6, 10 }, 0
for _ = 1, n do
  local walk = iterator(stages)
  while walk:next() do total = total + walk.index * walk.value end
end
print(string.format("%.0f", total))
