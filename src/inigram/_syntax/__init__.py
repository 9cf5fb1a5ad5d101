"""From a grammar and text to statements. Nothing here knows a dialect."""
