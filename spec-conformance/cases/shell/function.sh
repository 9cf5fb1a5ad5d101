f() {
  B=2
  return
}
A=1
