# The triggering paper's case study in ns-2: Brasilia sends to three members, by way of Palmas.
# Usage: ns amazon.tcl GROUPS SECONDS. Prints the packets that crossed links.
lassign $argv groups seconds
set ns [new Simulator -multicast on]
for {set i 0} {$i < 10} {incr i} { set router($i) [$ns node] }
PktCounter set debug_ false
set counters {}
foreach {a b ms} {0 1 11  0 2 4  0 4 30  1 3 3  2 3 5  2 4 25  2 5 26  2 6 20  3 7 7  3 6 16  4 5 2  5 6 6  5 9 4
                  6 9 7  6 8 5  7 8 6} {
  $ns duplex-link $router($a) $router($b) 10Gb ${ms}ms DropTail
  foreach {from to} [list $a $b $b $a] {
    $ns queue-limit $router($from) $router($to) 1000
    set link [$ns link $router($from) $router($to)]
    set counter [new PktCounter]
    $link add-to-head $counter
    lappend counters $counter
  }
}
set protocol [$ns mrtproto CtrMcast]
$protocol set_c_rp $router(6)

for {set g 0} {$g < $groups} {incr g} {
  set group [Node allocaddr]
  set sender [new Agent/UDP]
  $ns attach-agent $router(8) $sender
  $sender set dst_addr_ $group
  $sender set dst_port_ 0
  set traffic [new Application/Traffic/CBR]
  $traffic attach-agent $sender
  $traffic set packetSize_ 1000
  $traffic set rate_ 4Mb
  foreach member {0 5 9} {
    set sink [new Agent/Null]
    $ns attach-agent $router($member) $sink
    $ns at 0.1 "$router($member) join-group $sink $group"
  }
  $ns at 0.2 "$traffic start"
  $ns at [expr {0.2 + $seconds}] "$traffic stop"
}

proc finish {} {
  global counters
  set hops 0
  foreach counter $counters { incr hops [$counter value] }
  puts $hops
  exit 0
}
$ns at [expr {0.5 + $seconds}] finish
$ns run
