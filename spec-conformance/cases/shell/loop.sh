while false
do
  B=2
done
A=1
