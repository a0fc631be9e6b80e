// options: --vessel munar --orbit Kerbin,100000
same("the root", ship:rootpart:name, "mk1pod.v2").
same("the root's parent", ship:rootpart:parent, "None").
same("the core's parent", core:part:parent, ship:rootpart).
same("a child", ship:rootpart:children:contains(core:part), true).
same("tagged parts", ship:partstagged("none"):length, 0).
set core:tag to "Brain".
same("a part by its tag", ship:partsdubbed("BRAIN")[0], core:part).
same("a processor by its tag", processor("brain"):part, core:part).
same("parts by a pattern", ship:partsnamedpattern("^sensor"):length, 4).
set leg to ship:partstitled("LT-1 Landing Struts")[0].
same("the legs' symmetry", leg:symmetrycount, 4).
same("a full turn of partners", leg:symmetrypartner(4), leg).

set total to 0.
for part in ship:parts {
    set total to total + part:mass.
}
near("the parts' mass", total, mass, 1e-9).
near("the way to the root", vang(ship:rootpart:position, facing:vector), 0, 0.1).

same("the legs", legs, false).
gear on.
same("the legs after GEAR ON", legs, true).
same("their menu", leg:getmodule("ModuleWheelDeployment"):alleventnames:join(","), "retract").

set motor to ship:partsnamed("liquidEngine3.v2")[0].
set menu to motor:getmodule("moduleengines").
menu:setfield("Thrust Limiter", 40).
near("the limiter", motor:thrustlimit, 40, 1e-9).
menu:doaction("activate engine", true).
same("the engine's menu", menu:hasevent("shutdown engine"), true).

set tank to motor:parent:resources[0].
set reach to motor:consumedresources["Liquid Fuel"].
set before to reach:amount.
set tank:enabled to false.
near("the fuel in reach", reach:amount, before - tank:amount, 1e-9).

ship:partsnamed("Decoupler.2")[0]:getmodule("ModuleDecouple"):doevent("Decouple").
same("the engines after decoupling", ship:engines:length, 2).
chutes on.
same("the parachute's menu", ship:modulesnamed("ModuleParachute")[0]:hasevent("disarm"), true).
