A=1
B="x
C=2
