// A counter is kept as an integer until it is too large, either way.
from { local i is 2147483640. } until i > 2147483650 step { set i to i + 4. } do { print i. }
from { local i is -2147483640. } until i < -2147483650 step { set i to i - 4. } do { print i. }
//> 2147483640
//> 2147483644
//> 2147483648
//> -2147483640
//> -2147483644
//> -2147483648
