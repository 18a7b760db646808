"""What jobs do, each in its own process. Nothing here imports the web framework."""
