"""Reads reports with pypdf, which shares no code with the program that writes them."""

import io
import re

from pypdf import PdfReader


def pages_of(pdf):
    """The text of each page, with single spaces."""
    reader = PdfReader(io.BytesIO(pdf) if isinstance(pdf, bytes) else pdf)
    return [re.sub(r"\s+", " ", page.extract_text()) for page in reader.pages]


def attachments_of(path):
    return {name: versions[0] for name, versions in PdfReader(path).attachments.items()}


def painted_over(data):
    """The same PDF with a white sheet over page 1, added by incremental update."""
    from pyhanko.pdf_utils import generic
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter

    writer = IncrementalPdfFileWriter(io.BytesIO(data))
    writer.add_stream_to_page(0, writer.add_object(generic.StreamObject(stream_data=b"1 g 0 0 2000 2000 re f")))
    out = io.BytesIO()
    writer.write(out)
    return out.getvalue()
