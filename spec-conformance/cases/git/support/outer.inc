[include]
path = user.inc
