A=1
b_2=x.y/z
