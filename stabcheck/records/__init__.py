"""Keys, signatures, verification and the archive."""

import logging
import warnings

# pyHanko logs tracebacks for findings that it also returns, and imports algorithms that we never use.
for _library in ("pyhanko", "pyhanko_certvalidator"):
    logging.getLogger(_library).addHandler(logging.NullHandler())
warnings.filterwarnings("ignore", message=".*deprecated.*", module=r"pyhanko(_certvalidator)?\.")
