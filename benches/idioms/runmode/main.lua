local n = tonumber(arg[1])
runmode, height, speed, flights = 1, 0, 0, 0
for _ = 1, n do
  if runmode == 1 then speed = 10 runmode = 2
  elseif runmode == 2 then speed = speed + 1.5 if height > 9000 then runmode = 3 end
  elseif runmode == 3 then speed = speed - 2 if speed < 0 then runmode = 4 end
  elseif runmode == 4 then speed = math.max(speed - 2, -90) if height < 0 then runmode = 5 end
  else flights = flights + 1 height = 0 runmode = 1 end
  height = height + speed
end
print(flights .. " " .. math.floor(height))
