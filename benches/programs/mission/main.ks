// N steps of a fleet of hoppers. Lexicons serve as objects, with delegates as methods and strings as modes.
parameter n.

function newFilter {
  parameter weight.
  local self is lexicon().
  set self["level"] to 0.
  set self["feed"] to {
    parameter sample.
    set self["level"] to self["level"] + (sample - self["level"]) * weight.
    return self["level"].
  }.
  return self.
}

function newHopper {
  parameter power.
  local self is lexicon("mode", "climb", "height", 0, "speed", 0, "hops", 0, "smooth", newFilter(0.25)).
  self:add("advance", {
    parameter dt.
    local accel is -1.6.
    if self:mode = "climb" {
      set accel to accel + power.
      if self:height > 50 { set self:mode to "coast". }
    } else if self:mode = "coast" {
      if self:speed < -8 { set self:mode to "land". }
    } else if self:mode = "land" {
      if self:speed < -3 { set accel to accel + power. }
      if self:height <= 0 { set self:mode to "climb". set self:hops to self:hops + 1. }
    }
    set self:speed to self:speed + accel * dt.
    set self:height to self:height + self:speed * dt.
    return self:smooth:feed(self:height).
  }).
  return self.
}

set fleet to list().
for i in range(10) { fleet:add(newHopper(3 + i / 4)). }
set total to 0.
for tick in range(n) {
  for hopper in fleet { set total to total + hopper:advance(0.1). }
}
set hops to 0.
for hopper in fleet { set hops to hops + hopper["hops"]. }
print hops + " " + floor(total / n).
