// options: --vessel orbiter
list engines in motors.
set upper to motors[0].
set lower to motors[1].
same("the stage before launch", stage:number, 4).
same("an unlit engine's thrust", lower:maxthrust, 0).
near("its possible thrust", lower:possiblethrustat(0), 650, 1e-9).
same("the stage that drops it", lower:decoupledin, 2).
same("its decoupler", lower:decoupler, stage:nextdecoupler).
set total to ship:deltav:vacuum.
near("the stages' delta-v", ship:stagedeltav(3):vacuum + ship:stagedeltav(2):vacuum, total, 1e-6).

lock throttle to 1.
lock steering to up.
stage.
stage.
same("the stage, when a second comes too soon", stage:number, 3).
same("readiness", stage:ready, false).
near("the stage's fuel", stage:liquidfuel, 1800, 1).
set lower:thrustlimit to 80.
near("the available thrust", availablethrust, 0.8 * maxthrust, 1e-3).
wait 0.1.
near("the flow", lower:massflow, 0.8 * 650 / 320 / constant:g0, 1e-9).
near("the flow of fuel", lower:consumedresources["Liquid Fuel"]:massflow, 0.45 * lower:massflow, 1e-9).

wait until lower:flameout.
same("the stage's fuel at flameout", stage:liquidfuel, 0).
same("the thrust at flameout", maxthrust, 0).
stage.
same("the next engine", upper:ignition, true).
same("the dropped engine's vessel", lower:ship:type, "Debris").
same("the dropped engine", lower:flameout, true).
same("the engines left", ship:engines:length, 1).
