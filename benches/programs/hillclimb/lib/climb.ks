function climb {
  parameter data, score, stride.
  until stride < 0.5 {
    set before to score(data).
    set data to improve(data, score, stride).
    if before <= score(data) { set stride to stride / 2. }
  }
  return data.
}

function improve {
  parameter data, score, stride.
  set toBeat to score(data).
  set winner to data.
  set candidates to list().
  set place to 0.
  until place >= data:length {
    for change in list(stride, -stride) {
      set candidate to data:copy.
      set candidate[place] to candidate[place] + change.
      candidates:add(candidate).
    }
    set place to place + 1.
  }
  for candidate in candidates {
    set mark to score(candidate).
    if mark < toBeat { set toBeat to mark. set winner to candidate. }
  }
  return winner.
}
