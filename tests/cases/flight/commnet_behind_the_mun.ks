// options: --orbit Mun,20000 --connectivity commnet
// A held file stays in reach, as in kOS. A path does not.
local held is open("0:/main.ks").
print homeconnection:isconnected + " " + homeconnection:delay.
until not homeconnection:isconnected wait 20.
print homeconnection:delay + " " + controlconnection:isconnected + " " + exists("1:/none").
print held:size > 0.
runpath("0:/main").
//> True 0
//> -1 False False
//> True
//! runtime main.ks:8
