local menu is gui(200):addpopupmenu().
menu:addoption("Mun").
menu:addoption(42).
print menu:value + " " + menu:changed + " " + menu:changed.
set menu:onchange to { parameter option. print "chose [" + option + "]". }.
set menu:value to "42".
print menu:index + " " + menu:text.
set menu:value to "Duna".
print menu:index.
//> Mun True False
//> chose [42]
//> 1 42
//> chose []
//> -1
