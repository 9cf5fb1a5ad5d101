"""The parts that dialects are made of. Nothing here knows any one dialect."""
