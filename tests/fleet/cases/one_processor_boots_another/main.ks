local worker is processor("lookout").
copypath("0:/worker.ks", "lookout:/").
print worker:volume:exists("worker.ks") + " " + worker:volume:capacity + " " + (processor(volume(2)) = worker).
set worker:bootfilename to "worker.ks".
worker:deactivate().
print worker:mode.
worker:activate().
wait 1.
print worker:mode + " " + config:ipu.
worker:deactivate().
local ticks is open("0:/ticks.txt"):size.
wait 1.
print ticks > 200 and ticks = open("0:/ticks.txt"):size.
//> True 10000 True
//> OFF
//> [lookout] first boot
//> [lookout] second boot, on lookout
//> READY 200
//> True
