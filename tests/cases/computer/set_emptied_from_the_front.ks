// A new member takes the slot that was freed last, even one before the first member.
local members is uniqueset(1, 2, 3, 4, 5).
function take {
    local front is 0.
    for member in members { set front to member. break. }
    members:remove(front).
    return front.
}
print take() + " " + take() + " " + take().
members:add(6).
members:add(7).
print take() + " " + take() + " " + take() + " " + take().
members:add(8).
print take().
//> 1 2 3
//> 7 6 4 5
//> 8
