// options: --orbit Kerbin,700000
warpto(time + 100).
//! runtime main.ks:2
