local n = tonumber(arg[1])
local plain, total = "jebediahkerman", 0
for i = 0, n - 1 do
  local coded = ""
  for position = 1, #plain do coded = coded .. string.char(97 + (plain:byte(position) + i) % 26) end
  total = total + coded:byte(4)
end
print(string.format("%.0f", total))
