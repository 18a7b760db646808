"""Users' tables as typed records, with every fault reported at once."""
