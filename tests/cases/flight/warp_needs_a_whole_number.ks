// options: --orbit Kerbin,700000
set kuniverse:timewarp:warp to 1.2.
print warp.
set warp to 1.2.
//> 1
//! runtime main.ks:4
