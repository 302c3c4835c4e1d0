"""Clears away what has expired."""

from celery import shared_task
from django.contrib.sessions.backends.db import SessionStore


@shared_task(name="mms.forget_sessions")
def forget_sessions() -> None:
    SessionStore.clear_expired()
