A='a "b" \n $c'
