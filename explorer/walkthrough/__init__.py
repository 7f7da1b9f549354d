"""What the step-by-step explanations of all analyses share."""
