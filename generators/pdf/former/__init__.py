"""The pages of HTML that release 0.1 made, kept for programs that import them. We do not."""
