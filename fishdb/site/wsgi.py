"""The WSGI application, for any WSGI server."""

import os

from django.core.wsgi import get_wsgi_application

from fishdb.site.postgres.secret import share_secret_key

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fishdb.site.settings")
application = get_wsgi_application()
share_secret_key()
