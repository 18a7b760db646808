"""Forms as data, the ЭДО catalogue, and which results go into which form for whom."""
