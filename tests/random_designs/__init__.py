"""Seeded random designs of every kind, for the tests and for benchmarks/sweep.py.

| Module | Holds |
| --- | --- |
| `gears`, `drives`, `elements`, `tooling`, `machines` | usual designs, whose keys suit each other |
| `habits` | the sizes and proportions that those share |
| `past` | a usual design with some keys pushed past their range |
| `any_body`, `threads_and_belts` | designs whose keys are drawn with no regard for each other |
| `cases` | the families of draws, and the case that a family and a seed name |
| `outcomes`, `advice` | how a case ends, and whether the advice that it gets works |
"""

from tests.random_designs.any_body import KINDS, random_design

__all__ = ["KINDS", "random_design"]
