"""The program among the desktop's others: the files that it is asked to open, and the file type that it claims."""
