"""The checker's verdict on a plan from a file."""
