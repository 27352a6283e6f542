"""Direct damage stability: each case and stage of flooding, cut from her hull."""
