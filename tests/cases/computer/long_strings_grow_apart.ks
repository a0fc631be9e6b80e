// Long strings share storage as they grow. Adding to one must never change another.
set s to "":padright(300).
set earlier to list().
for i in range(40) {
  set s to s + i.
  earlier:add(s).
}
set first to s + "a".
set second to s + "b".
set twice to first + first.
print first:substring(365, 6) + " " + second:substring(365, 6) + " " + twice:length + " " + twice[741].
print earlier[0]:trim + " " + earlier[11]:trim + " " + (earlier[39] = s) + " " + (first = second).
print lexicon(first, 1):haskey(s + "A").
//> 73839a 73839b 742 a
//> 0 01234567891011 True False
//> True
