"""From a Problem to the arrays of a SearchState."""
