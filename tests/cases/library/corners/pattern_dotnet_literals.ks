// These mean something else in other dialects.
print "&":matchespattern("^[a&&b]$") and "~":matchespattern("^[a~~b]$").
print "<a":matchespattern("^\<a") and "a{,2}":matchespattern("^a{,2}$").
print "b":matchespattern("[a-z-[b]]") or "b":matchespattern("[[:alpha:]]").
print "a":matchespattern("a*+").

//> True
//> True
//> False
//! runtime main.ks:5
