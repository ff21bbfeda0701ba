"""What a planner is given and gives back: a Problem for some days, and a Plan."""
