// COPY, RENAME and DELETE still work. Their warnings go to standard error.
log "x" to "a.txt".
copy a.txt to 1.
rename file a.txt to b.txt.
switch to 1.
copy b.txt from 0.
delete a.txt.
delete b.txt from archive.
rename volume 1 to "probe".
print volume("probe"):files:keys:join(",") + " " + exists("0:/a.txt") + " " + exists("0:/b.txt").

//> b.txt False False
