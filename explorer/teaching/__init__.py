"""For the classroom: the Your Turn mode, and generated exercises."""
