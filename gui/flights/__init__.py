"""Hubs, bookings, and how good a week with flights is."""
