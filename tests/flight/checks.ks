// Checks that print nothing when they hold.

function same {
    parameter what, actual, expected.
    if actual <> expected {
        print what + " is " + actual + ", not " + expected.
    }
}

function near {
    parameter what, actual, expected, tolerance.
    local gap is actual - expected.
    if (choose gap:mag if gap:istype("Vector") else abs(gap)) > tolerance {
        print what + " is " + actual + ", not within " + tolerance + " of " + expected.
    }
}
