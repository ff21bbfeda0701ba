"""The month: call plans and maintenance."""
