[user]
name = b
