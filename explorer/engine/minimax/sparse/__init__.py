"""The regret and the rate of a large model: a good plan at once, and bounds that close."""
