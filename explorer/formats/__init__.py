"""Read a `Problem` from files and arrays, and write it back as text."""
