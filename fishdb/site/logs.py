"""The log file, and the events that an administrator will look for in it."""

import logging
from logging.handlers import RotatingFileHandler
from pathlib import Path
from typing import Any

logger = logging.getLogger("fishdb.events")


class LogFile(RotatingFileHandler):
    def __init__(self, filename: Path) -> None:
        super().__init__(filename, maxBytes=5 * 2**20, backupCount=4, encoding="utf-8", delay=True)

    def handleError(self, record: logging.LogRecord) -> None:
        """On a full or read-only disk, warnings and errors still reach standard error."""


def _logged_in(request: Any, user: Any, **kwargs: Any) -> None:
    logger.info("%r logged in from %s", user.get_username(), request.META.get("REMOTE_ADDR"))


def _imported(instance: Any, created: bool, **kwargs: Any) -> None:
    if not created:
        done = "was undone" if instance.undone_at else f"stored: {instance.summary!r}"
        logger.info("%s %s", instance, done)


def _issued(instance: Any, **kwargs: Any) -> None:
    logger.info("Report %s was issued: %r", instance.pk, instance.title)


def connect() -> None:
    from django.contrib.auth.signals import user_logged_in
    from django.db.models.signals import post_save

    user_logged_in.connect(_logged_in)
    post_save.connect(_imported, "fishdb.Import")
    post_save.connect(_issued, "reports.IssuedReport")
