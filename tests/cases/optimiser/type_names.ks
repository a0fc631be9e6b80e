// One TYPENAME, compared several times and printed as well.
for thing in list(1, "a", list(), v(1, 2, 3), true, queue()) {
  local type is thing:typename.
  if type = "scalar" or type = "String" { print "plain". } else if type <> "List" { print type. }
}
//> plain
//> plain
//> Vector
//> Boolean
//> Queue
