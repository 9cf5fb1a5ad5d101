"""The dialect "auto": choosing a dialect for a file, and warning when the choice is a guess."""
