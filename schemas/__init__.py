"""One XSD for each XML form and edition, and validation against them."""
