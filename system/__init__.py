"""Where Windows differs: long paths, files that another program has open, batch files."""
