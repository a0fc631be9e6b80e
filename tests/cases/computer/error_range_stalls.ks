// The game would give 2^53 for ever.
set numbers to range(9007199254740990, 9007199254740996).
for number in numbers { print number. }
//! runtime main.ks:2
