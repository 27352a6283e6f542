"""The PDFs that are made of those words and charts."""
