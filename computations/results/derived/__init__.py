"""Results that follow from an entry's other results, and on which labs are compared alike.

Each module has `inputs(sample)`, which gives what else its results depend on, as values for a
digest, and `derive(reduction, results)`, which returns unsaved results.
"""

from computations.results.derived import fields, modifier

DERIVATIONS = (fields, modifier)
