"""The stored records, one module a subject."""

from fishdb.models.age_classes import AgeClassRun
from fishdb.models.counts import DailyCount, Season, Site, UndatedCount
from fishdb.models.covariates import Covariate
from fishdb.models.fisheries import Fishery, StockFishery
from fishdb.models.goals import EscapementGoal, ReferenceGoal
from fishdb.models.harvests import FishTicket, Permit, PermitHarvest, PermitTotal, SurveyEstimate
from fishdb.models.imports import Import, ImportedFile
from fishdb.models.interviews import Interview, InterviewSummary, InterviewTally
from fishdb.models.samples import Fish, LengthType, SampleTally, Sex, Stratum
from fishdb.models.stocks import Species, Stock, StockSettings
from fishdb.models.summaries import AnnualAge, AnnualFigure

__all__ = [
    "AgeClassRun",
    "AnnualAge",
    "AnnualFigure",
    "Covariate",
    "DailyCount",
    "EscapementGoal",
    "Fish",
    "FishTicket",
    "Fishery",
    "Import",
    "ImportedFile",
    "Interview",
    "InterviewSummary",
    "InterviewTally",
    "LengthType",
    "Permit",
    "PermitHarvest",
    "PermitTotal",
    "ReferenceGoal",
    "SampleTally",
    "Season",
    "Sex",
    "Site",
    "Species",
    "Stock",
    "StockFishery",
    "StockSettings",
    "Stratum",
    "SurveyEstimate",
    "UndatedCount",
]
