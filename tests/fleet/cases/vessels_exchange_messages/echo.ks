until false {
  wait until not ship:messages:empty.
  local message is ship:messages:pop.
  lock throttle to 1.
  message:sender:connection:sendmessage(list(message:content:length, body)).
}
