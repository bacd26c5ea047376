"""Use the admin's pages as a browser would."""

from django.urls import reverse


def url(model, page, *args):
    return reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_{page}", args=args)


def filled_in(response):
    """What the page's form would send if it were submitted untouched."""
    forms = [response.context["adminform"].form]
    for inline in response.context.get("inline_admin_formsets") or ():
        forms += [inline.formset.management_form, *inline.formset.forms]
    values = {field.html_name: field.value() for form in forms for field in form}
    return {name: value for name, value in values.items() if not (value is None or value is False)}


def submit(client, address, **changes):
    return client.post(address, filled_in(client.get(address)) | changes)


def edit(client, record, **changes):
    return submit(client, url(type(record), "change", record.pk), **changes)


def rows(prefix, *added, existing=0):
    """The data of new rows in an inline."""
    data = {f"{prefix}-TOTAL_FORMS": existing + len(added)}
    for number, row in enumerate(added, existing):
        data |= {f"{prefix}-{number}-{name}": value for name, value in row.items()}
    return data


def errors(response):
    return str(response.context["errors"]) if response.status_code == 200 else ""
