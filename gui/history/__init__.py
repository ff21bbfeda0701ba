"""Closing the week, and looking back."""
