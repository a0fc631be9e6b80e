print ship:surfacespeed.
//! runtime main.ks:1
