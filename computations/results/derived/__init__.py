"""Results derived from an entry's other results. Labs are compared on these too.

Each module has `inputs(sample)`, which returns what else its results depend on, as values for a
digest, and `derive(reduction, results)`, which returns unsaved results.
"""

from computations.results.derived import fields, modifier

DERIVATIONS = (fields, modifier)
