"""What a drag in a plot does to the text of the problem."""
