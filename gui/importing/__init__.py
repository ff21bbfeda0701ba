"""The import, with its preview."""
