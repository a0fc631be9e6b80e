// options: --scenario pair.toml
set kuniverse:activevessel to vessel("Other").
print hastarget + " " + hasnode.
set target to mun.
//> False False
//! runtime main.ks:4
