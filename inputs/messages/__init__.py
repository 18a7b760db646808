"""Metering messages of макет 80020: finding, parsing and choosing among them."""
