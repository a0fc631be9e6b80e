set names to lexicon("aardvark", 1, "two words", 2, 3, 4):suffixnames.
print names[0] + " " + (names:length - lexicon():suffixnames:length).

//> aardvark 1
