print range(5):contains(2.5).
print range(5):contains("1").

//> False
//! runtime main.ks:2
