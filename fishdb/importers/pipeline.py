"""An import from start to end, in one transaction."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import asdict
from typing import Any

from django.db import transaction

from fishdb.importers.compare import Comparison, by_owner
from fishdb.importers.directory import Directory
from fishdb.importers.drafts import IDENTITIES, Draft
from fishdb.importers.findings import Place
from fishdb.importers.job import Job
from fishdb.importers.kinds import kind_named
from fishdb.importers.options import Options
from fishdb.importers.outcome import Outcome
from fishdb.importers.reading import Source, limits, unpack
from fishdb.importers.versions import Author
from fishdb.importers.writing import Writer
from fishdb.models import Import, ImportedFile
from fishdb.models.base import Record

Progress = Callable[[str, int, int], None]
"""Told the stage, how much of it is done, and of how much."""


def run_import(
    kind: str,
    sources: Sequence[Source],
    options: Options | None = None,
    *,
    user: Any = None,
    dry_run: bool = False,
    progress: Progress = lambda stage, done, total: None,
) -> Outcome:
    """Import the files together, or nothing of them if any has an error.

    A dry run really writes, and then rolls back, so it finds all that the import would.
    """
    options = options or Options()
    reader, outcome = kind_named(kind), Outcome()
    with transaction.atomic():
        given = {name: value for name, value in asdict(options).items() if value}
        made_by = Import.objects.create(kind=kind, options=given, created_by=user)
        author = Author(user, made_by)

        def store(record: Record) -> None:
            author.create(type(record), [record])
            outcome.records[str(record._meta.verbose_name_plural)]["new"] += 1

        job = Job(options, outcome, Directory(options, outcome.findings, store), author)
        files = _unpacked(sources, job)
        drafts: list[Draft] = []
        with job.reading(""):
            job.directory.require_species()
            drafts = reader.read(files, job, lambda done: progress("Reading", done, len(files)))
        _write(drafts, job, author, progress)
        if user is not None:
            _check_permissions(user, made_by, outcome)
        if outcome.ok and outcome.changes_anything and not dry_run:
            made_by.summary = outcome.summary
            made_by.save()
            for source in sources:
                ImportedFile.objects.create(
                    made_by=made_by, name=source.name, content=source.content
                )
            outcome.stored = made_by
        else:
            transaction.set_rollback(True)
    return outcome


def _unpacked(sources: Sequence[Source], job: Job) -> list[Source]:
    files: dict[bytes, Source] = {}
    size = 0
    for source in sources:
        with job.reading(source.name):
            for file in unpack(source):
                size += len(file.content)
                limits.check_bytes(size, limits.UNZIPPED_BYTES, "MB in all")
                if (first := files.setdefault(file.content, file)) is not file:
                    message = f"This is a copy of {first.name}, and is left out."
                    job.findings.add("warning", "same_file", message, Place(file.name))
    return list(files.values())


def _write(drafts: list[Draft], job: Job, author: Author, progress: Progress) -> None:
    if not drafts and job.outcome.ok:
        job.findings.add(
            "error", "nothing_found", "There is nothing to import: no rows, or only ones left out."
        )
    by_model = defaultdict(list)
    for draft in drafts:
        by_model[draft.model].append(draft)
    done = 0

    def advance(count: int) -> None:
        nonlocal done
        done += count
        progress("Writing", done, len(drafts))

    comparison, writer = (
        Comparison(job.options, job.findings),
        Writer(author, job.findings, advance),
    )
    for model in (model for model in IDENTITIES if model in by_model):
        for group in by_owner(by_model[model]):
            plan = comparison.plan(group)
            plan.removed += job.removed.pop(model, [])
            job.outcome.count(group, plan)
            writer.write(model, plan)


def _check_permissions(user: Any, made_by: Import, outcome: Outcome) -> None:
    """An import may do only what its user could do by hand."""
    verbs = {"+": "add", "~": "change", "-": "delete"}
    for model in IDENTITIES:
        versions = model.history.filter(history_import=made_by).order_by()
        for change in versions.values_list("history_type", flat=True).distinct():
            meta = model._meta
            if not user.has_perm(f"{meta.app_label}.{verbs[change]}_{meta.model_name}"):
                message = (
                    f"You may not {verbs[change]} {meta.verbose_name_plural}. Ask an administrator."
                )
                outcome.findings.add("error", "not_permitted", message)
