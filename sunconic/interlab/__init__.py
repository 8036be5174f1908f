"""Interlaboratory statistics: the consensus, each lab's scores, precision, and why labs differ."""

from sunconic.interlab.cells import CellComparison
from sunconic.interlab.comparison import Comparison, compare
from sunconic.interlab.consensus import CONSENSUS_METHODS
from sunconic.interlab.estimators import ChiSquared, ConsensusEstimate
from sunconic.interlab.findings.diagnosis import Finding, diagnose
from sunconic.interlab.lab_table import read_lab_table
from sunconic.interlab.observations import Observation
from sunconic.interlab.pairs import PairDifference, pairwise_differences
from sunconic.interlab.repeatability import Precision, precision
from sunconic.interlab.sample_pairs import youden
from sunconic.interlab.scores import LabScore
from sunconic.interlab.specimens import Homogeneity, homogeneity
from sunconic.interlab.spectra import compare_spectra
from sunconic.interlab.stability import Drift, drift
from sunconic.interlab.values import LabValue, Reference

__all__ = [
    "CONSENSUS_METHODS",
    "CellComparison",
    "ChiSquared",
    "Comparison",
    "ConsensusEstimate",
    "Drift",
    "Finding",
    "Homogeneity",
    "LabScore",
    "LabValue",
    "Observation",
    "PairDifference",
    "Precision",
    "Reference",
    "compare",
    "compare_spectra",
    "diagnose",
    "drift",
    "homogeneity",
    "pairwise_differences",
    "precision",
    "read_lab_table",
    "youden",
]
