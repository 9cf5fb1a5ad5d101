export A=1 B='x y'
C=3; export C
