"""What is said of a plan or of the data: itineraries, bookings, comparisons. `storage.formats` writes it."""
