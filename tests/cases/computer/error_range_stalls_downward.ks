// From 2^55 on, a step of 3 is rounded away.
set numbers to range(30 - 2^55, -1e17, 3).
//! runtime main.ks:2
