"""The compiled part of the quick search."""
