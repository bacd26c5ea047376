from django.contrib.auth import views as auth
from django.urls import path

from reports.pages import downloads, fits, gaps, genetics, home, issued, numbers, query, stocks

urlpatterns = [
    path("", home.home, name="home"),
    path("login/", auth.LoginView.as_view(template_name="pages/login.html"), name="login"),
    path("logout/", auth.LogoutView.as_view(), name="logout"),
    path("query/", query.query_page, name="query"),
    path("new-stock/", home.new_stock, name="new_stock"),
    path("stocks/<slug:slug>/", stocks.stock_page, name="stock"),
    *(
        path(f"stocks/<slug:slug>/{view}/", stocks.stock_page, {"view": view}, name=f"stock_{view}")
        for view in ("timing", "ages", "brood")
    ),
    path("stocks/<slug:slug>/genetics/", genetics.genetics_page, name="stock_genetics"),
    path("stocks/<slug:slug>/season/", stocks.season_page, name="latest_season"),
    path("stocks/<slug:slug>/<int:year>/", stocks.season_page, name="season"),
    path("stocks/<slug:slug>/<int:year>/in-season.pdf", stocks.season_pdf, name="season_pdf"),
    path("stocks/<slug:slug>/<int:year>/uncounted/", gaps.gaps_page, name="gaps"),
    path("stocks/<slug:slug>/<int:year>/<str:name>/", numbers.number_page, name="number"),
    path("stocks/<slug:slug>/reports/", issued.reports_page, name="stock_reports"),
    path("stocks/<slug:slug>/fits/", fits.fit_list, name="fits"),
    path("stocks/<slug:slug>/fits/new/<slug:model>/", fits.new_fit, name="new_fit"),
    path("fits/<int:number>/", fits.fit_page, name="fit"),
    path("fits/<int:number>/progress/", fits.progress, name="fit_progress"),
    path("fits/<int:number>/cancel/", fits.cancel, name="cancel_fit"),
    path("fits/<int:number>/again/", fits.again, name="fit_again"),
    path("fits/<int:number>/draws.<slug:format>", fits.draws, name="fit_draws"),
    path("reports/", issued.reports_page, name="reports"),
    path("reports/<int:number>/", issued.issued_page, name="issued_report"),
    path("reports/<int:number>.<slug:format>", issued.issued_file, name="issued_file"),
    path("tables/<slug:name>.<slug:format>", downloads.table, name="table"),
    path("figures/<slug:name>.<slug:format>", downloads.figure, name="figure"),
    path("figures/<slug:name>/<slug:size>.svg", downloads.screen_figure, name="screen_figure"),
]
