"""Dataclasses as schemas."""
