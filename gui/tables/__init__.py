"""The data, in tables that the column table describes."""
