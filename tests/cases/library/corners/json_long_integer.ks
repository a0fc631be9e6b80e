log "{""items"": [3000000000], ""$type"": ""kOS.Safe.Encapsulation.ListValue""}" to "a.json".
print readjson("a.json").

//! runtime main.ks:2
