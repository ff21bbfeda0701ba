"""What all planners need first: the hubs, and the travel between sites."""
