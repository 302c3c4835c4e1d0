import os
import subprocess
import sys
from pathlib import Path


def test_the_rest_framework_can_be_imported_before_the_base_of_the_api():
    script = "import django; django.setup(); import rest_framework.views, drf_spectacular.generators, mms.core.api"
    environment = {**os.environ, "DJANGO_SETTINGS_MODULE": "tests.settings"}
    root = Path(__file__).parents[3]
    ended = subprocess.run([sys.executable, "-c", script], env=environment, cwd=root, capture_output=True, check=False)
    assert ended.returncode == 0, ended.stderr.decode()
