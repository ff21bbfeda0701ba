"""From one cell to one value, and back."""
