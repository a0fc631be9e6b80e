// The game would give the first number for ever.
for number in range(1e17, 1e17 + 100) { print number. }
//! runtime main.ks:2
