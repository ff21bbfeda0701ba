"""The files that a project was fed: remembering them, reading them again, and rows that were set aside."""
