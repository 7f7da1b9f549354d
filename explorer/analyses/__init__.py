"""Each analysis as the user meets it: its public function, its result and its walkthrough."""
