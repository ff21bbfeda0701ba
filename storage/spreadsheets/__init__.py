"""Cells to values to records, and back."""
