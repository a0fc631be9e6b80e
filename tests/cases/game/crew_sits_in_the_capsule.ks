local pilot is ship:crew[0].
print ship:crewcapacity + " " + pilot:name + " " + pilot:trait + " " + pilot:part:hasmodule("ModuleCommand").
//> 1 Jebediah Kerman Pilot True
