"""Reading back a PDF, with a program other than the one that wrote it."""

import shutil
import subprocess

import pytest


def text_of(data):
    if not shutil.which("pdftotext"):
        pytest.skip("needs pdftotext, from poppler")
    return subprocess.run(
        ["pdftotext", "-layout", "-", "-"], input=data, capture_output=True, check=True
    ).stdout.decode()
