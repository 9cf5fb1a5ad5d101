A=a\
b
B="c\
 d"
