local n = tonumber(arg[1])
local function padleft(text, width) return string.rep(" ", width - #text) .. text end
local function padright(text, width) return text .. string.rep(" ", width - #text) end
local total = 0
for i = 0, n - 1 do
  local line = padright("Alt", 6) .. padleft(string.format("%.0f", i * 7.3 % 9000), 7) .. " m"
  total = total + #line + line:byte(12)
end
print(string.format("%.0f", total))
