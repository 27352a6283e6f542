"""A yard's book as it was printed: many tables in one file, each under its title, over many pages."""
