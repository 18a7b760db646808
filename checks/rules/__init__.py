"""What a document's content is held to, alone and beside others."""
