"""`orem serve`: pages in Russian over the rest of `app`. It holds no rule of the market."""
