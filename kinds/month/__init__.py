"""All kinds together: reading, settling and storing a month. Nothing here names a kind."""
