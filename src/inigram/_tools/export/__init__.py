"""Exporting a grammar as a JavaScript parser or as railroad diagrams."""
