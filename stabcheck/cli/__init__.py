"""The command line: a thin front with no arithmetic. Commands import what they need when they run."""
