local n = tonumber(arg[1])
local floor = math.floor

local function clock(seconds)
  local minutes, rest = floor(seconds / 60), floor(seconds % 60)
  return minutes .. ":" .. (rest < 10 and "0" or "") .. rest
end

local function distance(metres)
  if metres >= 10000 then return string.format("%.15g km", floor(metres / 100 + 0.5) / 10) end
  return floor(metres + 0.5) .. " m"
end

local letters, far = 0, 0
for i = 0, n - 1 do
  local text = distance((i * 37) % 90000 + 0.3)
  local line = "T+" .. clock(i % 5000) .. " alt " .. string.rep(" ", 9 - #text) .. text
  letters = letters + #line
  if line:find("km", 1, true) then far = far + 1 end
end
print(string.format("%d %d", letters, far))
