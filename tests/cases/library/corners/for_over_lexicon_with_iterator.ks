for item in lexicon("iterator", list(1, 2):iterator) print item.

//> 1
//> 2
