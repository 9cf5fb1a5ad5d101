"""The lowest floor: errors, values, limits, source text and access to files."""
