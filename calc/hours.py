"""Trading hours, as the market writes them."""

HOURS = tuple(f"{hour:02}-{(hour + 1) % 24:02}" for hour in range(24))
