"""What the Week, the Timeline and the Map share."""
