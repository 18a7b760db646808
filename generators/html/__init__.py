"""A document as a PDF from the user's own HTML template, which WeasyPrint lays out."""
