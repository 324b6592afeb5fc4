"""What a result says in words and tables, and the documents that print it."""
