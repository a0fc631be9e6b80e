local exact is lexicon().
set exact:casesensitive to true.
exact:add("Mun", 1).
print exact:copy:casesensitive + " " + exact:copy["MUN"].

// kOS cannot copy keys that differ only in case. The manual promises the same pairs.
exact:add("MUN", 2).
print exact:copy["Mun"] + " " + exact:copy["MUN"].
//> False 1
//> 1 2
