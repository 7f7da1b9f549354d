"""What the window shows, and the thread that works it out."""
