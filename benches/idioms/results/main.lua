local n = tonumber(arg[1])
local function divide(a, b) return { math.floor(a / b), a % b } end
local function clockOf(seconds) local parts = divide(seconds, 60) return { minutes = parts[1], seconds = parts[2] } end
local total = 0
for i = 0, n - 1 do
  local clock = clockOf(i)
  total = total + clock.minutes % 60 + clock.seconds
end
print(string.format("%.0f", total))
