"""The commands. They need no display, and each imports what it needs when it runs, so that none waits for another's."""
