"""The project's street map: adding it, and keeping addresses and road times up to date."""
