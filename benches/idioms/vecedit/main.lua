local n = tonumber(arg[1])
local total = 0
for i = 0, n - 1 do
  local push = { x = i % 7 - 3, y = 4, z = i % 5 }
  push.y = push.y / 2
  local mag = math.sqrt(push.x * push.x + push.y * push.y + push.z * push.z)
  if mag > 3 then push.x, push.y, push.z = push.x / mag * 3, push.y / mag * 3, push.z / mag * 3 end
  total = total + push.x + push.y
end
print(string.format("%.0f", math.floor(total / 10)))
