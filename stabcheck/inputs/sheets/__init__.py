"""Text tables and workbooks → sheets of cells. It knows no ships."""
