"""What a dialect is made of. Nothing here knows any one dialect."""
