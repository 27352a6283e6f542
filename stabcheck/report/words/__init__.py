"""What is said of an assessment, the same on the terminal, the page and paper."""
