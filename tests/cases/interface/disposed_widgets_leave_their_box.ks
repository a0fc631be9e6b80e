local box is gui(100):addvbox().
local labels is list().
for number in range(5) labels:add(box:addlabel(number:tostring)).
for number in list(1, 1, 3, 0) {
    labels[number]:dispose().
    local texts is list().
    for label in box:widgets texts:add(label:text).
    print texts:join(" ").
}
//> 0 2 3 4
//> 0 2 3 4
//> 0 2 4
//> 2 4
