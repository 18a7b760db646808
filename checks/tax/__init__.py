"""Checking the XML documents whose format the tax service sets: УПД and reconciliation acts."""
