"""Celery's door to metering: a free worker takes shards of a month that is being settled."""

from celery import shared_task

from settlement.metering.queries import volumes


@shared_task(name=volumes.SHARD_TASK)
def read_shards(token: str) -> None:
    volumes.assist(token)
