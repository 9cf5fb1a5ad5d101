A=*.[ch]
