// A state machine in a global number, as most launch scripts are written.
parameter n.
set runmode to 1. set height to 0. set speed to 0. set flights to 0.
for i in range(n) {
  if runmode = 1 { set speed to 10. set runmode to 2. }
  else if runmode = 2 { set speed to speed + 1.5. if height > 9000 { set runmode to 3. } }
  else if runmode = 3 { set speed to speed - 2. if speed < 0 { set runmode to 4. } }
  else if runmode = 4 { set speed to max(speed - 2, -90). if height < 0 { set runmode to 5. } }
  else { set flights to flights + 1. set height to 0. set runmode to 1. }
  set height to height + speed.
}
print flights + " " + floor(height).
