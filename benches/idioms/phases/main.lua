local n = tonumber(arg[1])
local phase, timer, total = "prelaunch", 0, 0
local function enter(next) phase = next timer = 0 end
for _ = 1, n do
  timer = timer + 1
  if phase == "prelaunch" then if timer > 3 then enter("ascent") end
  elseif phase == "ascent" then total = total + 2 if timer > 40 then enter("coasts") end
  elseif phase == "coasts" then total = total + 1 if timer > 25 then enter("circularise") end
  elseif phase == "circularise" then total = total + 3 if timer > 9 then enter("prelaunch") end end
end
print(string.format("%.0f", total))
