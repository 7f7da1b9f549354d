"""The worked solution as a document."""
