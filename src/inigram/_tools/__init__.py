"""What the public functions and the command are built from: opening, checking and analysing."""
