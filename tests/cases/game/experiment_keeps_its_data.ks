local thermometer is ship:partsnamed("sensorThermometer")[0]:getmodule("ModuleScienceExperiment").
print thermometer:hasdata + " " + thermometer:rerunnable.
thermometer:doevent("Log Temperature").
print thermometer:data[0]:title + ", " + thermometer:data[0]:dataamount.
local capsule is ship:modulesnamed("ModuleScienceContainer")[0].
capsule:collectall().
print thermometer:hasdata + " " + capsule:data:length + " " + thermometer:inoperable.
thermometer:deploy().
thermometer:transmit().
print thermometer:hasdata.
thermometer:deploy().
thermometer:deploy().
//> False True
//> Temperature Scan from Kerbin's surface, 8
//> False 1 False
//> False
//! runtime main.ks:12
