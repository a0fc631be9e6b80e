if not exists("1:/booted") {
  create("1:/booted").
  set config:ipu to 1000.
  print "first boot".
  reboot.
}
print "second boot, on " + volume(1):name.
until false { log "tick" to "0:/ticks.txt". wait 0. }
