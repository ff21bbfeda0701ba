"""What a scheduler does. An action goes from a project and a moment to a Result, or raises a RefusedError.

The window and the commands only ask for one and show what it answers.
"""
