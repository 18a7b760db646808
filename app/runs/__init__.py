"""From an input or results to a folder of documents, on any number of workers."""
