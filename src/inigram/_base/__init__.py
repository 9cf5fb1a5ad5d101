"""What everything stands on: errors, values, limits, source text, the host and saving."""
