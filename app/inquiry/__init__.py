"""Questions about finished runs: why this amount, and what changed."""
