"""How often each stated interval holds the truth, and how wide it is. All data is simulated."""

from benchmarks.coverage.consensus import consensus, signals
from benchmarks.coverage.fields import fields
from benchmarks.coverage.mirrors import mirrors
from benchmarks.coverage.ranking import ranking
from benchmarks.harness import main

main(consensus, signals, mirrors, ranking, fields)
