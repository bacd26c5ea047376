"""Work that a worker process does in the background."""

from django.db import transaction
from django_tasks import task

from assessment.fits.running import run_fit
from assessment.models import Fit


@task()
def run_queued_fit(fit_id: int) -> str:
    return run_fit(Fit.objects.get(pk=fit_id)).status


@transaction.atomic
def queue_fit(fit: Fit) -> Fit:
    fit.task_id = str(run_queued_fit.enqueue(fit.pk).id)
    fit.save(update_fields=["task_id"])
    return fit
