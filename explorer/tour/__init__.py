"""The guided tour without Qt: its stops, what each one shows, and when the reader has done its task."""
