"""What the window does, without Qt: the document, the way from text to frame, and gestures."""
