A=1
if true; then
B=2
