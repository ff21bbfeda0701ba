"""One PuLP model a file, and the one place that runs the solver."""
