A="$B ${C:-"d e"}"
F=$(echo ")")`echo g`$((1 + (2)))
H=~/i
