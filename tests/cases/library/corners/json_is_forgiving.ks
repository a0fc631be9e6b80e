// The game's reader forgives a missing comma and text after the end, but not a key twice.
log "{""items"": [1 2], ""$type"": ""kOS.Safe.Encapsulation.ListValue""} and more" to "a.json".
print readjson("a.json"):join(" ").
log "{""entries"": [""a"", 1, ""A"", 2], ""$type"": ""kOS.Safe.Encapsulation.Lexicon""}" to "b.json".
print readjson("b.json").

//> 1 2
//! runtime main.ks:5
