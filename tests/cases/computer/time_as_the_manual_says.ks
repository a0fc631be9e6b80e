// kOS fails these comparisons, and gets these settings wrong.
set t to timestamp(2, 5, 1, 2, 3).
print (t <= t) + " " + (timespan(5) >= 6).
set t:day to 7.
set t:hour to 4.
set t:minute to 0.
set t:second to 59.
print t:full.

//> True False
//> Year 2 Day 7 04:00:59
