"""Django settings. What an office may change comes from the environment."""

import datetime
import os
import secrets
import tempfile
from pathlib import Path

import dj_database_url

from fishdb.site import paths

HOME = paths.home()
HOME.mkdir(0o700, parents=True, exist_ok=True)  # It holds confidential records and logins.
CACHE = paths.use_cache()


def _secret_key() -> str:
    """The key made for this home on first use, readable by its owner alone."""
    file = HOME / "secret-key"
    if not file.exists():
        # Moved into place when whole, so that a second process never reads an empty key.
        with tempfile.NamedTemporaryFile("w", dir=HOME, delete=False) as stream:
            stream.write(secrets.token_urlsafe(50))
        Path(stream.name).replace(file)
    return file.read_text().strip()


SECRET_KEY = os.environ.get("FISHDB_SECRET_KEY") or _secret_key()
DEBUG = False
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
ALLOWED_HOSTS += os.environ.get("FISHDB_HOSTS", "").replace(",", " ").split()

# For a site behind a proxy that ends TLS and sets X-Forwarded-Proto and X-Forwarded-For.
HTTPS = os.environ.get("FISHDB_HTTPS", "").lower() in ("1", "yes", "true", "on")
PROXY = os.environ.get("FISHDB_PROXY", "127.0.0.1")
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = HTTPS
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = HTTPS
SECURE_HSTS_SECONDS = 365 * 24 * 3600 * HTTPS
SECURE_REDIRECT_EXEMPT = [r"^health/$"]

INSTALLED_APPS = [
    "django_tasks",
    "django_tasks_db",
    "fishdb.site",
    "fishdb",
    "assessment",
    "reports",
    "simple_history",
    "axes",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "fishdb.site.admin_config.AdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "fishdb.site.addresses.AddressMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "fishdb.site.health.SafetyMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "simple_history.middleware.HistoryRequestMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "fishdb.site.urls"
WSGI_APPLICATION = "fishdb.site.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [paths.bundled("templates")],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    },
]

if os.environ.get("DATABASE_URL"):
    DATABASES = {"default": dj_database_url.config(conn_max_age=60, conn_health_checks=True)}
    if DATABASES["default"]["ENGINE"] != "django.db.backends.postgresql":
        raise ValueError("DATABASE_URL must start with postgres://. Leave it unset for SQLite.")
    DATABASES["default"]["ENGINE"] = "fishdb.site.postgres"
else:
    DATABASES = {
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": str(HOME / "fishdb.sqlite3"),
            "OPTIONS": {
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL;",
                # A writer takes the lock at once, so that it waits its turn and never deadlocks.
                "transaction_mode": "IMMEDIATE",
                "timeout": 60,
            },
        }
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}

AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "fishdb.access.permissions.Backend",
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "home"

# By name and address together, so that nobody can lock a colleague out from elsewhere.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = datetime.timedelta(minutes=10)
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_ENABLE_ADMIN = AXES_VERBOSE = False
AXES_LOCKOUT_TEMPLATE = "pages/locked_out.html"

REST_FRAMEWORK = {
    # The token comes first, which makes the answer to a stranger 401 and not 403.
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "fishdb.api.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["fishdb.api.formats.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": [
        "rest_framework.renderers.JSONRenderer",
        "fishdb.api.formats.CSVRenderer",
    ],
    "DEFAULT_FILTER_BACKENDS": ["fishdb.api.filters.FilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "fishdb.api.pagination.Pagination",
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_SCHEMA_CLASS": "fishdb.api.schema.AutoSchema",
    "EXCEPTION_HANDLER": "fishdb.api.errors.handle",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "fishdb",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    # Choices stay with their fields, since many models have a "kind" of their own.
    "POSTPROCESSING_HOOKS": [],
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_PERMISSIONS": ["rest_framework.permissions.IsAuthenticated"],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "docExpansion": "none", "validatorUrl": None},
}

LANGUAGE_CODE = "en-us"
USE_I18N = False
TIME_ZONE = os.environ.get("FISHDB_TIME_ZONE", "America/Anchorage")
USE_TZ = True

# Static files are served from the installed apps, so there is no collectstatic step.
STATIC_URL = "static/"
WHITENOISE_USE_FINDERS = True

SIMPLE_HISTORY_HISTORY_CHANGE_REASON_USE_TEXT_FIELD = True
SIMPLE_HISTORY_ENFORCE_HISTORY_MODEL_PERMISSIONS = False

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {
        "stderr": {"class": "logging.StreamHandler", "formatter": "plain", "level": "WARNING"},
        "file": {
            "class": "fishdb.site.logs.LogFile",
            "filename": HOME / "fishdb.log",
            "formatter": "plain",
        },
    },
    "root": {"handlers": ["stderr", "file"], "level": "WARNING"},
    "loggers": {
        **{name: {"level": "INFO"} for name in ("fishdb", "assessment", "reports")},
        "django_tasks": {"level": "CRITICAL"},  # It would print a traceback for Ctrl-C.
    },
}
