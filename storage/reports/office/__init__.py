"""What the office keeps and sends of the days shown: tables, bookings, changes, notices and the data."""
