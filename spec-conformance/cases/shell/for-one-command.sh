A=1 true
B=2
