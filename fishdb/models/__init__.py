"""The stored records, one module a subject."""

from fishdb.models.age_classes import AgeClassRun
from fishdb.models.baselines import (
    Baseline,
    Collection,
    GroupingScheme,
    GroupMember,
    Marker,
    Population,
)
from fishdb.models.counts import DailyCount, Season, Site, UndatedCount
from fishdb.models.covariates import Covariate
from fishdb.models.fisheries import Fishery, StockFishery
from fishdb.models.goals import EscapementGoal, ReferenceGoal
from fishdb.models.harvests import FishTicket, Permit, PermitHarvest, PermitTotal, SurveyEstimate
from fishdb.models.imports import Import, ImportedFile
from fishdb.models.interviews import Interview, InterviewSummary, InterviewTally
from fishdb.models.mixtures import Mixture, NettingCpue, Rerun, Specimen
from fishdb.models.samples import Fish, LengthType, SampleTally, Sex, Stratum
from fishdb.models.stocks import Species, Stock, StockSettings
from fishdb.models.summaries import AnnualAge, AnnualFigure
from fishdb.models.tokens import ApiToken

__all__ = [
    "AgeClassRun",
    "AnnualAge",
    "AnnualFigure",
    "ApiToken",
    "Baseline",
    "Collection",
    "Covariate",
    "DailyCount",
    "EscapementGoal",
    "Fish",
    "FishTicket",
    "Fishery",
    "GroupMember",
    "GroupingScheme",
    "Import",
    "ImportedFile",
    "Interview",
    "InterviewSummary",
    "InterviewTally",
    "LengthType",
    "Marker",
    "Mixture",
    "NettingCpue",
    "Permit",
    "PermitHarvest",
    "PermitTotal",
    "Population",
    "ReferenceGoal",
    "Rerun",
    "SampleTally",
    "Season",
    "Sex",
    "Site",
    "Species",
    "Specimen",
    "Stock",
    "StockFishery",
    "StockSettings",
    "Stratum",
    "SurveyEstimate",
    "UndatedCount",
]
