local slider is gui(100):addhslider(0.1, 0, 1).
print slider:value = 0.1.
print round(slider:value, 6).
//> False
//> 0.1
