// The game would give 2^53 for ever.
for number in range(9007199254740990, 9007199254740996) { print number. }
//! runtime main.ks:2
