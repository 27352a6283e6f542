"""The one reader of tables: a text file or a workbook → named columns of numbers in our units."""
