writejson(lexicon("pad", mun:geopositionlatlng(1.5, -20)), "1:/places.json").
set pad to readjson("1:/places.json"):pad.
print pad:body:name + " " + pad:lat + " " + pad:lng.

//> Mun 1.5 -20
