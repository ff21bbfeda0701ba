"""A plan in words, which the window and every report share."""
