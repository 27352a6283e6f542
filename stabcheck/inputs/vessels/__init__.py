"""A vessel file, with her tables and meshes → a vessel."""
