"""Files: the project, spreadsheets, and plans as documents."""
