// options: --vessel bare.toml --orbit Minmus,1000000 --connectivity commnet
print homeconnection:isconnected.
copypath("0:/main.ks", "1:").
//> False
//! runtime main.ks:3
