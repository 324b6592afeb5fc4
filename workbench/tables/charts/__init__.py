"""Finds, reads and writes warranty (Nevada) charts."""
