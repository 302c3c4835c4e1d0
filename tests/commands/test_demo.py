"""The real sandbox, from a wheel outside the checkout: PostgreSQL, Redis, web server, workers and beat."""

import re
import signal
import subprocess
import sys
import zipfile

import pytest

from tests.commands.running import eventually, free_port, get, mms, refusal_of, started

DUE_STEP = """
from mms.core import clock, timetable
from datetime import timedelta
steps = timetable.upcoming(until=clock.now() + timedelta(days=2))
step = next(step for step in steps if step.event.name == "dayahead.clear")
clock.move_to(step.due_at)
print(step.slot.day)
"""
IN_TURKISH = """
import django
from django.forms import Field
from django.utils import translation
from mms.core import actors, catalogues
django.setup()
translation.activate("tr")
print(catalogues.ROOT, actors.Role.MARKET_OPERATOR.label, Field.default_error_messages["required"], sep="\\n")
"""
IS_DONE = "from mms.core import timetable; print(timetable.is_done('dayahead.clear', '{day}'))"


@pytest.fixture
def unpacked_wheel(tmp_path, request):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, request.config.rootpath]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("mms-*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    return tmp_path / "site"


def shell(code, data):
    result = mms("shell", "--no-imports", "--command", code, MMS_DATA=str(data))
    assert result.returncode == 0, result.stderr
    return result.stdout.strip()


def test_the_wheel_has_every_catalogue_and_needs_no_gettext(tmp_path, unpacked_wheel, request):
    def catalogues(root):
        return {file.relative_to(root) for depth in ("*", "*/*") for file in root.glob(f"{depth}/locale/*.po")}

    assert catalogues(unpacked_wheel) == catalogues(request.config.rootpath) != set()
    bare = {"PATH": "", "PYTHONPATH": str(unpacked_wheel), "DJANGO_SETTINGS_MODULE": "mms.settings"}
    bare |= {"MMS_SECRET_KEY": "only-for-tests", "PYTHONUTF8": "1"}
    ran = subprocess.run([sys.executable, "-c", IN_TURKISH], cwd=tmp_path, env=bare, capture_output=True, check=True)
    assert ran.stdout.decode().splitlines() == [str(unpacked_wheel), "Piyasa işletmecisi", "Bu alan zorunlu."]


def test_the_demo_from_its_first_start_to_its_second(tmp_path, unpacked_wheel):
    port, data = free_port(), tmp_path / "my market"
    book = tmp_path / "book.csv"
    rows = (f"H{hour},hourly,{hour},{point},," for hour in range(24) for point in ("0.00,10", "2000.00,-10"))
    book.write_text("\n".join(["order,type,hour,price,lots,parent,window_end", *rows]))
    stored = ("demo", "--port", port, "--data", data)
    options = (*stored, "--book", book, "--date", "2020-07-01")
    installed = {"command": [sys.executable, "-m", "mms"], "PYTHONPATH": str(unpacked_wheel)}

    with started(tmp_path, *options, **installed) as interrupted:
        interrupted.wait_for(lambda: "Registering" in interrupted.output)
        assert get(port, "/healthz") is None
        interrupted.stop(signal.SIGTERM)
        assert interrupted.family() == []

    with started(tmp_path, *options, **installed) as demo:
        assert demo.wait_for(lambda: get(port, "/healthz")).status == 200
        assert "Beginning afresh" in demo.output
        sign_in = get(port, get(port, "/").getheader("Location"))
        stylesheet = get(port, re.search(r'href="([^"]+\.css)[^"]*"', sign_in.body)[1])
        assert (stylesheet.status, stylesheet.headers.get_content_type()) == (200, "text/css")
        assert "Kullanıcı adı" in get(port, "/sign-in/", Accept_Language="tr").body
        assert "already running" in refusal_of("demo", "--port", free_port(), "--data", data)

        day = shell(DUE_STEP, data)
        eventually(lambda: shell(IS_DONE.format(day=day), data) == "True")

        assert demo.stop(signal.SIGINT) == 0
        assert demo.family() == []
        assert f"http://127.0.0.1:{port}/" in demo.output

    assert shell(IS_DONE.format(day=day), data) == "True"
    assert "not made from this --date" in refusal_of(*stored, "--date", "2024-02-01")

    with started(tmp_path, *stored, **installed) as again:
        assert again.wait_for(lambda: get(port, "/healthz")).status == 200
        assert "First start" not in again.output
        again.stop(signal.SIGKILL)
        eventually(lambda: not again.family(), seconds=60)
    assert shell(IS_DONE.format(day=day), data) == "True"
