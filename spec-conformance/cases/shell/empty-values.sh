A=
B=''
C=""
D= # none
