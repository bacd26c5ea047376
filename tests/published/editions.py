"""Putting the demo records back to what each report's authors had, and to their settings."""

from fishdb.models import AnnualAge, AnnualFigure, Fishery, Stock, StockSettings, SurveyEstimate


def revert_to(report):
    for model, fields in (
        (AnnualFigure, ("value", "se", "provisional")),
        (SurveyEstimate, ("value", "se")),
        (AnnualAge, ("value", "imputed")),
    ):
        versions = model.history.filter(source__startswith=report)
        for version in versions.order_by("history_date", "history_id").values("id", *fields):
            model.objects.filter(pk=version.pop("id")).update(**version)

    # The sockeye reports add the variances of the weir's and the sport harvest's ages, although
    # both come from one sample.
    StockSettings.objects.update(shared_sample_covariance=False)

    if report == "FDS 07-50":
        SurveyEstimate.objects.filter(year__gte=2006).delete()  # The survey was not out yet.
        # Table 15 totals the 1999 brood before its 7-year-olds were back, as if there were none.
        AnnualAge.objects.filter(year=2006, total_age=7).update(value=0)
    elif report == "FDS 18-19":
        SurveyEstimate.objects.filter(year__gte=2017).delete()
        AnnualFigure.objects.create(
            stock=Stock.objects.get(slug="buskin-sockeye"),
            fishery=Fishery.objects.get(name="Subsistence"),
            year=2017,
            quantity="fishery_harvest",
            value=6190,
            se=0,
            provisional=True,
            adopted=True,
            reason="Table 15 shares out this harvest, though the return rate gives 5,549.",
        )


def drop_provisional_figures():
    """The reports' tables of past years leave these out."""
    AnnualFigure.objects.filter(provisional=True).delete()


def use_implied_sport_errors():
    """The text of FDS 07-50 gives SEs of 448 and 287, but its tables follow from these."""
    sport = SurveyEstimate.objects.filter(species__name="sockeye", measure="harvest")
    for year, se in {2004: 365, 2005: 443}.items():
        sport.filter(year=year).update(se=se)
