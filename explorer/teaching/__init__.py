"""For the classroom: the student's turn, and exercises."""
