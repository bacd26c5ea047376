"""The record types that a demo folder can hold."""

from dataclasses import dataclass

from fishdb import models
from fishdb.models.base import Record


@dataclass(frozen=True)
class Kind:
    name: str
    """The name of its file, without `.csv`."""
    model: type[Record]
    identity: tuple[str, ...] = ()
    """A row that repeats an earlier one in these columns is a revision of it."""


KINDS = (
    # In loading order: a record comes after those it refers to.
    Kind("stocks", models.Stock),
    Kind("fisheries", models.Fishery),
    Kind("stock_fisheries", models.StockFishery),
    Kind("settings", models.StockSettings),
    Kind("sites", models.Site),
    Kind("goals", models.EscapementGoal),
    Kind("reference_goals", models.ReferenceGoal),
    Kind("seasons", models.Season),
    Kind("daily_counts", models.DailyCount),
    Kind("undated_counts", models.UndatedCount),
    Kind("permits", models.Permit),
    Kind("permit_harvests", models.PermitHarvest),
    Kind("permit_totals", models.PermitTotal, ("fishery", "year")),
    Kind("fish_tickets", models.FishTicket),
    Kind("survey_estimates", models.SurveyEstimate, ("fishery", "year", "measure", "species")),
    Kind("strata", models.Stratum),
    Kind("fish", models.Fish),
    Kind("sample_tallies", models.SampleTally),
    Kind("annual_figures", models.AnnualFigure, ("stock", "year", "quantity", "site", "fishery")),
    Kind("annual_ages", models.AnnualAge, ("stock", "year", "component", "total_age")),
    Kind("age_class_runs", models.AgeClassRun),
    Kind("covariates", models.Covariate),
    Kind("interviews", models.Interview),
    Kind("interview_summaries", models.InterviewSummary, ("stock", "year")),
    Kind("interview_tallies", models.InterviewTally, ("stock", "year", "question", "answer")),
    Kind("baselines", models.Baseline),
    Kind("populations", models.Population),
    Kind("collections", models.Collection),
    Kind("grouping_schemes", models.GroupingScheme),
    Kind("group_members", models.GroupMember),
    Kind("mixtures", models.Mixture),
    Kind("netting_cpue", models.NettingCpue),
)
