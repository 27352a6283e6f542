"""An assessment → its signed report."""

import json
from dataclasses import dataclass
from datetime import UTC, datetime

from stabcheck.inputs.bundle import Bundle
from stabcheck.records.keys import Key
from stabcheck.records.record import RESULT_NAME, Record, embedded_inputs, new_report_id
from stabcheck.records.signing import certify
from stabcheck.report.attachment import Attachment
from stabcheck.report.document import Heading, ReportHtml, SignatureBlock
from stabcheck.report.pdf import report_pdf
from stabcheck.report.result_json import result_of
from stabcheck.rules.assessment import Assessment
from stabcheck.version import __version__


@dataclass(frozen=True)
class Issued:
    pdf: bytes
    record: Record


def issue_report(assessment: Assessment, bundle: Bundle, key: Key, signer: str) -> Issued:
    time = datetime.now(UTC).replace(microsecond=0)
    inputs, attachments = embedded_inputs(bundle)
    record = Record(
        format=1,
        kind="stability_report",
        report_id=new_report_id(time),
        time=time,
        program_version=__version__,
        signer=signer,
        inputs=inputs,
    )
    result = json.dumps(result_of(assessment), indent=1, allow_nan=False).encode()
    attachments += [Attachment(RESULT_NAME, result, "The result", False), record.attachment()]
    heading = Heading(record.report_id, time, SignatureBlock(signer, key.subject, key.issuer, key.fingerprint))
    # PDF wants its list of attachments in the order of their names.
    attachments.sort(key=lambda attachment: attachment.name)
    pdf = report_pdf(ReportHtml(assessment, heading, bundle.files), attachments, time)
    return Issued(certify(pdf.data, pdf.boxes, key, signer), record)
