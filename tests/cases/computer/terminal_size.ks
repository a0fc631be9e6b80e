terminal:resizewatchers:add({ parameter columns, rows. print columns + " by " + rows. }).
set terminal:width to 1000.
wait 0.1.
set terminal:charheight to 20.
print terminal:width + " " + terminal:charheight.

//> 255 by 36
//> 255 20
