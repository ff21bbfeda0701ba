"""The compiled search. docs/engine.md is the tour."""
