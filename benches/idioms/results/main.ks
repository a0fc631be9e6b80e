// Returns several results in a list or a lexicon, which the caller takes apart.
parameter n.
function divide { parameter a, b. return list(floor(a / b), mod(a, b)). }
function clockOf { parameter seconds. local parts is divide(seconds, 60). return lex("minutes", parts[0], "seconds", parts[1]). }
local total is 0.
for i in range(n) {
  local clock is clockOf(i).
  set total to total + mod(clock:minutes, 60) + clock:seconds.
}
print total.
