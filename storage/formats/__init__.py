"""How a report is written: Excel, CSV, JSON, iCalendar and pages."""
