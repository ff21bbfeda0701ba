"""The panel beside the Week, the Timeline and the Map."""
