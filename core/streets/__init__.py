"""An OpenStreetMap file put to use: addresses, road times, and streets to draw."""
