"""A document as a Word file, through a template that a clerk can restyle."""
