A=a
A+=b
