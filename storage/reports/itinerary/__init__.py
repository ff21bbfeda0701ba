"""What one employee or crew is handed: on paper, on the phone and in a calendar."""
