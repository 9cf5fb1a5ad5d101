A=(a "b c")
