"""What every plot is built from: frames, ticks, paper axes, fonts, colours and image files."""
