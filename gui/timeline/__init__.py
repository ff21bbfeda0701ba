"""The timeline: a row for each employee, to the minute."""
