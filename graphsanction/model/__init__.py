"""The mathematics of a sanction equilibrium. Nothing here reads or writes anything.

In reading order: `economy` and `benchmark` (the world before), `sanction` and `parameters` (the
question), `markets` and `bars` (both, laid out for speed), `balancing` and `rerouting` (where
orders go), `fulfillment` and `collapse` (what is delivered), `activity` (what is lost), `solver`
(the three steps in turn) and `equilibrium` (the answer as tables).
"""
