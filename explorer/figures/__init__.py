"""Results and their steps to words and pictures. No Qt."""
