"""Is one plan optimal for every objective in the range? Four tests, one verdict."""
