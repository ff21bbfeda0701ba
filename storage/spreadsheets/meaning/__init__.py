"""From what a row says to what it means: parts joined, wholes split, and records told apart."""
