"""The project file, atomic saves and recovery."""
