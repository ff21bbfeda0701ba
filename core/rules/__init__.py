"""Whether a plan is allowed, what it costs, and why a visit is left out. Plain Python."""
