// What kOS compiles to code with an unbalanced stack. oddities.ksm is what kOS 1.5 made of this.
lock pair to list(1, 2).
set pair[0] to 3.
local table is lexicon("row", list(0)).
for n in range(2) {
    print n.
    if n = 1 { set table:row[0] to n. }
}
