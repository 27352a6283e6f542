"""Reads reports with pypdf, which shares no code with the program that writes them, and makes stand-ins."""

import io
import re
import zlib
from functools import cache
from pathlib import Path

from pypdf import PdfReader

from stabcheck.report.documents.pdf import Pdf


def pages_of(pdf):
    """The text of each page, with single spaces."""
    return list(_pages_of(pdf if isinstance(pdf, bytes) else Path(pdf).read_bytes()))


@cache
def _pages_of(data):
    return [re.sub(r"\s+", " ", page.extract_text()) for page in PdfReader(io.BytesIO(data)).pages]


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


def blank_pdf(attachments, packed=lambda data: (b"/FlateDecode", zlib.compress(data)), edit=lambda part: part):
    """One empty page with these attachments, in a hundredth of the time that laying out a report takes."""
    names = b" ".join(b"(%s) %d 0 R" % (each.name.encode(), 6 + 2 * n) for n, each in enumerate(attachments))
    objects = [
        b"<< /Type /Catalog /Pages 2 0 R /Names << /EmbeddedFiles << /Names [%s] >> >> >>" % names,
        b"<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
        b"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Resources << >> /Contents 4 0 R >>",
        b"<< /Length 3 >>\nstream\nq Q\nendstream",
        b"<< /Producer (test) >>",
    ]
    for each in attachments:
        name, (filters, data) = each.name.encode(), packed(each.data)
        objects += [
            edit(b"<< /Type /Filespec /F (%s) /UF (%s) /EF << /F %d 0 R >> >>" % (name, name, len(objects) + 2)),
            b"<< /Filter %s /Length %d >>\nstream\n%s\nendstream" % (filters, len(data), data),
        ]
    body, table = b"%PDF-1.7\n", b"xref\n0 %d\n0000000000 65535 f \n" % (len(objects) + 1)
    for number, each in enumerate(objects, 1):
        table += b"%010d 00000 n \n" % len(body)
        body += b"%d 0 obj\n%s\nendobj\n" % (number, each)
    trailer = b"trailer\n<< /Size %d /Root 1 0 R /Info 5 0 R >>\nstartxref\n%d\n%%%%EOF\n" % (
        len(objects) + 1,
        len(body),
    )
    return Pdf(
        body + table + trailer, {"signature-officer": (40, 40, 340, 100), "signature-master": (340, 40, 555, 100)}
    )


def leave_pages_blank(patch):
    """Reports are then signed and filed as ever, but not laid out. `patch` is a `MonkeyPatch`."""
    patch.setattr("stabcheck.records.issuing.ReportHtml", lambda *_: None)
    patch.setattr("stabcheck.records.issuing.report_pdf", lambda _, attachments, time: blank_pdf(attachments))
    patch.setattr("stabcheck.cli.signer.require_renderer", lambda: None)
