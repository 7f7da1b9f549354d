"""The plans that four criteria choose, each with its nominal value, its worst value and its greatest regret."""
