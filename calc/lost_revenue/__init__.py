"""What a generator lost through an outage that a third party caused (Методика, 2011)."""
