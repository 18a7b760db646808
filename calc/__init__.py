"""The market's rules as pure functions over immutable records: no files and no forms."""
