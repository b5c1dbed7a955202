"""The parts of fuzz/run, fuzz/coverage and fuzz/plant."""
