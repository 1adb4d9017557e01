"""The parts of compare.py and scale.py: a module for each measurement."""
