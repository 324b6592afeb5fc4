"""From a project to its results, in cached stages."""
