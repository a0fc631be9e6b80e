local n = tonumber(arg[1])

local function multiply(left, right)
  local product = {}
  for row = 1, #left do
    product[row] = {}
    for column = 1, #right[1] do
      local sum = 0
      for inner = 1, #right do sum = sum + left[row][inner] * right[inner][column] end
      product[row][column] = sum
    end
  end
  return product
end

local function filled(entry)
  local rows = {}
  for row = 1, 6 do
    rows[row] = {}
    for column = 1, 6 do rows[row][column] = entry(row, column) end
  end
  return rows
end

local forward = filled(function(a, b) return a == b and 0.9 or (a - b) / 100 end)
local backward = filled(function(a, b) return forward[b][a] end)
local spread, total = filled(function() return 0 end), 0
for pass = 0, n - 1 do
  spread = multiply(multiply(forward, spread), backward)
  for i = 1, 6 do spread[i][i] = spread[i][i] + 1 + pass % 3 end
  total = total + spread[1][1]
end
print(string.format("%d", math.floor(total / n * 1e6)))
