"""What the user entered: data sets, settings, edits and their history."""
