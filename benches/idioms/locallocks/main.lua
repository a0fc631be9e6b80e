local n = tonumber(arg[1])
local function burn(wanted)
  local gained, tonnes = 0, 10
  local function remaining() return wanted - gained end
  local function accel() return 200 / tonnes end
  local function power() return math.min(1, remaining() / accel() + 0.05) end
  while remaining() >= 0.1 do gained = gained + power() * accel() * 0.5 tonnes = tonnes - 0.03125 end
  return tonnes
end
local total = 0
for i = 0, n - 1 do total = total + burn(100 + i % 400) end
print(string.format("%.0f", math.floor(total)))
