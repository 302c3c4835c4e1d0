"""The product's settings, with the bare addresses."""

from mms.settings import *  # noqa: F403

ROOT_URLCONF = "benchmarks.bare.urls"
