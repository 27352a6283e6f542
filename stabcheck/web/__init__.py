"""The loading page: a thin front on the same library, with no arithmetic of its own."""
