if false; then
  B=2
fi
A=1
