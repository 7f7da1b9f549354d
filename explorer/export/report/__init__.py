"""An answer as a document."""
