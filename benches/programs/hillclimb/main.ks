// Tunes N three-part burns by hill climbing. Globals everywhere, and libraries behind computed paths.
parameter n.
for name in list("climb", "score") { runoncepath("0:/lib/" + name + ".ks"). }

set total to 0.
set tries to 0.
for trial in range(n) {
  set wanted to 700000 + mod(trial * 7919, 900000).
  set best to climb(list(0, 0, 0), missDistance@, 64).
  set total to total + best[0] + best[1] + best[2].
}
print tries + " " + floor(total).
