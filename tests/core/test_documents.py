from io import BytesIO
from zipfile import ZipFile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from mms.core import documents, web
from mms.core.errors import Refusal
from mms.core.models import Document

PDF = b"%PDF-1.7\nlicence\n%%EOF"


def office(*parts):
    with ZipFile(data := BytesIO(), "w") as archive:
        for part in parts:
            archive.writestr(part, "<x/>")
    return data.getvalue()


def store(name, data):
    return documents.store(actor=None, file=SimpleUploadedFile(name, data, "text/html"), field="licence")


@pytest.mark.parametrize(
    ("name", "data", "saved_as"),
    [
        ("Üretim lisansı.PDF", PDF, "Üretim lisansı.pdf"),
        ('..\\a"\r\n\u202eb.exe.pdf', PDF, "a_b_exe.pdf"),
        (".pdf", PDF, "document.pdf"),
        ("a.docx", office("word/document.xml"), "a.docx"),
        ("a.csv", "sayaç;ölçüm\r\n".encode("cp1254"), "a.csv"),
        ("a.txt", "sayaç".encode("utf-16"), "a.txt"),
    ],
    ids=range(6),
)
def test_a_document_comes_back_whole_as_an_attachment_with_a_safe_name(market, name, data, saved_as):
    document = store(name, data)
    response = web.download_document(document)
    assert (document.name, response.content) == (saved_as, data)
    assert response["Content-Disposition"].startswith("attachment;")
    assert response["Content-Type"] != "text/html"


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("a.html", b"<html>", "not taken"),
        ("a.pdf", b"<html>", "content is not"),
        ("a.txt", b" <html>", "content is not"),
        ("a.csv", b"MZ\x00\x01", "content is not"),
        ("a.xlsx", office("word/document.xml"), "content is not"),
        ("a.xlsx", office("xl/workbook.xml", "xl/vbaProject.bin"), "content is not"),
        ("a.docx", b"PK\x03\x04", "content is not"),
        ("a.pdf", b"", "empty"),
        ("a.pdf", PDF.ljust(10 * 2**20 + 1), "larger than 10 MB"),
    ],
    ids=range(9),
)
def test_size_and_type_are_judged_by_the_content(market, name, data, cause):
    with pytest.raises(Refusal, match=cause) as refused:
        store(name, data)
    assert refused.value.problems[0].place == {"field": "licence"}
    assert not Document.objects.exists()
