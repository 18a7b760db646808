"""Terms that run from an event, and belong to no settlement period."""
