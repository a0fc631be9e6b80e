local n = tonumber(arg[1])
local tags, total = { "12, 400, 7", "3,5,8,13", " 90 ,80000", "1,2,3,4,5,6" }, 0
for i = 0, n - 1 do
  local fields = {}
  for field in tags[i % 4 + 1]:gmatch("[^,]+") do fields[#fields + 1] = math.floor(tonumber(field) + i % 3) end
  total = total + #table.concat(fields, ";") + fields[1]
end
print(string.format("%.0f", total))
