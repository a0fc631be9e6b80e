local voice is getvoice(0).
print round(note("A4", 1):frequency) + " " + round(note("c#5", 1):frequency) + " " + note("R", 1):frequency.
print slidenote(100, 200, 0.5).
set voice:tempo to 2.
voice:play(list(note(440, 0.25), note(880, 0.25))).
wait 0.9.
print voice:isplaying.
wait 0.2.
print voice:isplaying.
set voice:loop to true.
voice:play(note(440, 0.1)).
wait 10.
print getvoice(0):isplaying.
stopallvoices().
print voice:isplaying.
//> 440 554 0
//> SlideNote(100,200,0.45,0.5,1)
//> True
//> False
//> True
//> False
