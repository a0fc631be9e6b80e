// Only a range that would stall is refused.
for number in range(2^53 - 2, 2^53) print number - 2^53.
for number in range(2^53, 2^53 - 2) print number - 2^53.
for number in range(2^53, 2^53 + 4, 2) print number - 2^53.
for number in range(1e300) { print number. break. }
//> -2
//> -1
//> 0
//> -1
//> 0
//> 2
//> 0
