"""What was decided and what happened, a page for each day, and the Project that holds it beside the data."""
