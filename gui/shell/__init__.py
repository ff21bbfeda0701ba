"""The window around the views, and its menus."""
