from django.urls import path

from reports.pages import downloads, fits

urlpatterns = [
    path("stocks/<slug:slug>/fits/", fits.fit_list, name="fits"),
    path("stocks/<slug:slug>/fits/new/<slug:model>/", fits.new_fit, name="new_fit"),
    path("fits/<int:number>/", fits.fit_page, name="fit"),
    path("fits/<int:number>/progress/", fits.progress, name="fit_progress"),
    path("fits/<int:number>/cancel/", fits.cancel, name="cancel_fit"),
    path("fits/<int:number>/again/", fits.again, name="fit_again"),
    path("fits/<int:number>/draws.<slug:format>", fits.draws, name="fit_draws"),
    path("tables/<slug:name>.<slug:format>", downloads.table, name="table"),
    path("figures/<slug:name>.<slug:format>", downloads.figure, name="figure"),
]
