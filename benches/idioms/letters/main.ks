// Goes through a string's letters with FOR, and shifts them with UNCHAR and CHAR.
parameter n.
local total is 0.
for i in range(n) {
  local coded is "".
  for letter in "jebediahkerman" { set coded to coded + char(97 + mod(unchar(letter) + i, 26)). }
  set total to total + unchar(coded[3]).
}
print total.
