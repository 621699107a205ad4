"""One file for each command: its public function, and how its answer reads."""
