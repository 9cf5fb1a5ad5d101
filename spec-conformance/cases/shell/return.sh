A=1
return
B=2
