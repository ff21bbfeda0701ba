"""A plan as JSON, Excel and iCalendar."""
