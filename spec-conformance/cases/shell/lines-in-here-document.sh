: <<END
B=it's
END
: <<-'X'
	C=3
	X
A=1
