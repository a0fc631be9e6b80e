// The fast version cannot get past the test of J, so only the general one reaches the last inner
// loop. The counter that it hands over there must come back to the outer loop unchanged.
global a is 3, b is -2.5.
global c is 7, i is 0, h is 0.
global u is v(1, 2, 3), w is 1.
local l is 1.
lock k to c * 2. lock j to k + 1.
function work {
local c is 7, i is 0, h is 0.
set b to min(50, max(-50, (j - k))).
for i in range(77) {
for c in range(3, 1, 2) {
set h to mod(h * 3 + 0, 1009).
if u = 5 print ((l[mod(u, 2)] - i) ^ 2).
}
}
set w to u * 0.5 + u:normalized.
set i to 0. until i > 77 { set i to i + 1.
lock j to k * k + u:mag - a.
if (j - k) >= (j - k) set h to h + 1.
for c in range(12, 1, 2) {
}
}
}
print work().
//> 0
