local n = tonumber(arg[1])
local abs, sqrt = math.abs, math.sqrt
local planetMu, startRadius, tries, wanted = 3.5316e12, 680000, 0, 0

local function missDistance(burn)
  tries = tries + 1
  local speed = sqrt(planetMu / startRadius) + burn[1]
  local speedSquared = speed * speed + burn[2] * burn[2] + burn[3] * burn[3]
  local sma = 1 / (2 / startRadius - speedSquared / planetMu)
  return abs(2 * sma - startRadius - wanted) + abs(burn[2] - 20) * 900 + abs(burn[3] + 10) * 900
end

local function improve(data, score, stride)
  local toBeat, winner, candidates = score(data), data, {}
  for place = 1, #data do
    for _, change in ipairs({ stride, -stride }) do
      local candidate = { data[1], data[2], data[3] }
      candidate[place] = candidate[place] + change
      candidates[#candidates + 1] = candidate
    end
  end
  for _, candidate in ipairs(candidates) do
    local mark = score(candidate)
    if mark < toBeat then toBeat, winner = mark, candidate end
  end
  return winner
end

local function climb(data, score, stride)
  while stride >= 0.5 do
    local before = score(data)
    data = improve(data, score, stride)
    if before <= score(data) then stride = stride / 2 end
  end
  return data
end

local total = 0
for trial = 0, n - 1 do
  wanted = 700000 + (trial * 7919) % 900000
  local best = climb({ 0, 0, 0 }, missDistance, 64)
  total = total + best[1] + best[2] + best[3]
end
print(string.format("%d %d", tries, math.floor(total)))
