local n = tonumber(arg[1])

local function newFilter(weight)
  local self = { level = 0 }
  function self.feed(sample)
    self.level = self.level + (sample - self.level) * weight
    return self.level
  end
  return self
end

local function newHopper(power)
  local self = { mode = "climb", height = 0, speed = 0, hops = 0, smooth = newFilter(0.25) }
  function self.advance(dt)
    local accel = -1.6
    if self.mode == "climb" then
      accel = accel + power
      if self.height > 50 then self.mode = "coast" end
    elseif self.mode == "coast" then
      if self.speed < -8 then self.mode = "land" end
    elseif self.mode == "land" then
      if self.speed < -3 then accel = accel + power end
      if self.height <= 0 then self.mode, self.hops = "climb", self.hops + 1 end
    end
    self.speed = self.speed + accel * dt
    self.height = self.height + self.speed * dt
    return self.smooth.feed(self.height)
  end
  return self
end

local fleet, total, hops = {}, 0, 0
for i = 0, 9 do fleet[i + 1] = newHopper(3 + i / 4) end
for _ = 1, n do
  for _, hopper in ipairs(fleet) do total = total + hopper.advance(0.1) end
end
for _, hopper in ipairs(fleet) do hops = hops + hopper.hops end
print(string.format("%d %d", hops, math.floor(total / n)))
