false &&
  B=2
A=1
