// options: --vessel plant.toml --orbit Kerbin,200000
fuelcells on.
print fuelcells + " " + isru.
radiators on.
print radiators.
//> True False
//> True
