"""Limits on input, far above what a real ship needs. docs/formats.md states them."""

MEBIBYTE = 1024 * 1024

YAML_BYTES = 8 * MEBIBYTE
YAML_DEPTH = 32
YAML_ALIASES = 10_000
# Counted with every alias written out, so that a small file cannot swell without bound.
YAML_VALUES = 500_000
TEXT_CHARACTERS = 500

TABLE_BYTES = 32 * MEBIBYTE
TABLE_ROWS = 200_000
TABLE_COLUMNS = 400
TABLE_LINE_CHARACTERS = 100_000
TABLE_CELLS = 3_000_000

FILES = 2_000
ALL_FILES_BYTES = 128 * MEBIBYTE
INCLUDED_SETS = 64
PDF_BYTES = 200 * MEBIBYTE

PROBLEMS_SHOWN_PER_FILE = 50
