switch to 1.
log "abc" to "notes.txt".
list files in found.
list volumes in disks.
print found[0]:size + " " + disks:length.
list.
list volumes.

//> 4 2
//> #  NAME       SIZE  ISFILE
//> 0  notes.txt  4     True
//> #  NAME     CAPACITY  FREESPACE
//> 0  Archive  -1        -1
//> 1           100000    99996
