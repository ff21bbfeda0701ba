"""Run one search on each core within a limit: cooling, sharing the best plan, and recombining."""
