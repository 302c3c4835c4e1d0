from django.apps import AppConfig
from django.utils import translation

from mms.core import text


class CoreConfig(AppConfig):
    name = "mms.core"

    def ready(self) -> None:
        text.bind(language=translation.get_language, override=translation.override)
