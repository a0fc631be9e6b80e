local arrow is vecdraw(v(1, 2, 3), v(0, 0, 5), red, 12, 2, true).
print arrow:start + " " + arrow:vec + " " + arrow:label + " " + arrow:scale + " " + arrow:width.
set arrow:vector to v(4, 0, 0).
print arrow:vec:mag + " " + arrow:color:r + " " + arrow:show.
clearvecdraws().
print arrow:show.
set arrow:show to true.
print arrow:show + " " + vecdraw():show.
//> V(1, 2, 3) V(0, 0, 5) 12 2 0.2
//> 4 1 True
//> False
//> True False
