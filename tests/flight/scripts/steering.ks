// options: --orbit Kerbin,200000
set steeringmanager:pitchpid:kp to 1.5.
lock steering to retrograde.
wait 40.
near("cooked steering", facing:vector, retrograde:vector, 0.01).
near("its error", steeringmanager:angleerror, 0, 0.5).
same("its gain", steeringmanager:pitchpid:kp, 1.5).
unlock steering.
same("the manager", steeringmanager:enabled, false).

sas on.
wait 0.
set sasmode to "radialout".
wait 20.
near("SAS", facing:vector, up:vector, 0.01).
sas off.

set top to facing:topvector.
set ship:control:pitch to 0.5.
wait 0.5.
same("pitch lifts the nose", facing:vector * top > 0.01, true).
same("the spin's sense", ship:angularvel * facing:starvector < 0, true).
set ship:control:neutralize to true.
same("the raw controls", ship:control:rotation, v(0, 0, 0)).

set ship:control:pilotmainthrottle to 0.25.
lock throttle to 2.
wait 0.1.
near("the thrust beyond full throttle", ship:thrust, 60, 1e-9).
unlock throttle.
wait 0.1.
near("the pilot's throttle", ship:thrust, 15, 1e-9).
