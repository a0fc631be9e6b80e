// Lines of a display, from rounded numbers padded to a width.
parameter n.
local total is 0.
for i in range(n) {
  local line is "Alt":padright(6) + round(mod(i * 7.3, 9000)):tostring:padleft(7) + " m".
  set total to total + line:length + unchar(line[11]).
}
print total.
