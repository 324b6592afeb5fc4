"""The graphical method: lines drawn on the paper, the segments that they make, and suggested lines."""
