"""Files and arrays to `Problem`, and back."""
