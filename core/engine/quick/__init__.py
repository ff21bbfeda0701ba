"""The quick search, for plain days. It may pass through plans that are late or overloaded, at a price."""
