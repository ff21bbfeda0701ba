"""Frozen records: what the office knows, and what a plan says."""
