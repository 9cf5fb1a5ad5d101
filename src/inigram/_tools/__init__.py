"""Opening, guessing, checking and templates: what the calls and the command are built from."""
