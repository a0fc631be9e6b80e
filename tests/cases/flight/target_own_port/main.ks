// options: --vessel kit.toml --orbit Kerbin,200000
print ship:dockingports:length.
set target to ship:dockingports[0].
//> 1
//! runtime main.ks:3
