"""Capacity sold by auction in the price zones (Регламент 16, раздел 13)."""
