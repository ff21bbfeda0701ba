"""Build the Windows installer, and try it under wine. docs/windows.md says what both commands need."""
