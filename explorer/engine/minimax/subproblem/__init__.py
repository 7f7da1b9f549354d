"""The methods that find the scenario in which a given plan has its greatest regret."""
