"""A user's own password and API token."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.views import PasswordChangeView
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse_lazy
from django.views.decorators.cache import never_cache

from fishdb.models import ApiToken


class PasswordView(SuccessMessageMixin, PasswordChangeView):
    template_name = "account/password.html"
    success_url = reverse_lazy("password")
    success_message = "Your password was changed."


@never_cache
def token_page(request: Any) -> HttpResponse:
    own = ApiToken.objects.filter(user=request.user)
    if "revoke" in request.POST:
        own.delete()
        messages.success(request, "Your token was revoked.")
        return redirect("api_token")
    token = ApiToken.issue(request.user) if "make" in request.POST else ""
    return render(request, "account/token.html", {"token": token, "stored": own.first()})


urlpatterns = [
    path("password/", PasswordView.as_view(), name="password"),
    path("token/", token_page, name="api_token"),
]
