run library.
function aim { return settle(). }
function recurse { return recurse(). }
lock indirect to aim.
lock steering to indirect. //~ wait-in-control-lock: calls `settle`
lock throttle to recurse().
lock harmless to settle().
//// library.ks
function settle { wait 0. return up. }
