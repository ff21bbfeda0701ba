"""Frozen records: what is wanted, what a planner is given and gives back, and the diary of what came of it."""
