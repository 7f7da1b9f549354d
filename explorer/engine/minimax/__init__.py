"""Minimax regret (Inuiguchi and Tanino, 2001) and the maximin achievement rate (Inuiguchi and Sakawa)."""
