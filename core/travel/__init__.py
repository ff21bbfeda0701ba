"""How long it takes, and what it costs, to get from one site to another."""
