// Something of each kind of code. sampler.ksm is what kOS 1.5 compiled from this.
parameter count is 3.
function twice { parameter x, y is 2. return x * y. }
local table is lexicon("length of", { parameter text. return text:length. }).
local total is 0.
lock share to total / count.
lock throttle to 0.25.
when total > 5 then { print "fired at " + total. }
on gear { print "gear " + gear. }
for n in range(count) {
    if n = 2 or total > 100 { break. }
    set total to total + twice(n + 1).
}
toggle gear.
wait until total > 0.
wait 0.
print (choose share if defined total else "none") + " " + throttle.
print table["length of"]("Δv") + abs@(-1).
unlock all.
print table:missing.
