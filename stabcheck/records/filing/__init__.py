"""The archive: its chains, index, receipts and audit."""
