// options: --scenario pair.toml
local engine is vessel("Other"):engines[0].
print engine:istype("Engine").
engine:activate().
//> True
//! runtime main.ks:4
