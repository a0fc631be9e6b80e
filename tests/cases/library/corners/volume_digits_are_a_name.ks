// A string names a volume, even if it is made of digits.
set volume(1):name to "7".
print volume("7"):name.
switch to "0".

//> 7
//! runtime main.ks:4
