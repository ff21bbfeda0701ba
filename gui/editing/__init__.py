"""Changing a plan by hand, and when the day goes wrong."""
