"""The window, and printing."""
