"""What the command and the API share: turning their options into settings, running the stages and writing files."""
