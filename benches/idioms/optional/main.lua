local n = tonumber(arg[1])
local function clamp(x, low, high) return math.max(low or 0, math.min(high or 100, x)) end
local function blend(a, b, share) return a + (b - a) * (share or 0.5) end
local total = 0
for i = 0, n - 1 do
  local x = i % 300 - 50
  total = total + blend(clamp(x), clamp(x, 20)) + blend(0, clamp(x, -5, 5), 0.25)
end
print(string.format("%.0f", math.floor(total)))
