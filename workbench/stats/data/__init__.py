"""Life data, and the terms that they give a likelihood."""
