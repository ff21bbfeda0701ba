"""The week: employees by days."""
