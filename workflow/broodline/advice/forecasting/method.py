"""Every constant of the ensemble. docs/forecasts.md says how they were settled."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Method:
    floor: float = 0.001  # of a typical return so far: added to a class before its log is taken
    level_memory: float = 0.85  # what a year's weight keeps a year later, in a mean or a regression's level
    slope_memory: float = 0.93
    smoothing_memory: float = 0.5
    ridge: float = 2.0  # pulls each slope to its usual value, in units of summed squares
    sibling_slope: float = 0.6
    spawner_slope: float = 0.7
    covariate_ridge: float = 10.0
    fewest: int = 3  # rows, for a regression
    error_memory: float = 0.92
    sharpness: float = 4.0  # a weight is a member's mean squared error to minus this power
    doubt: float = 2.0  # years of average error that every member starts with
    lift: float = 0.18  # of a class's error variance: a sum of medians is under the median of the sum
    class_share: float = 0.7  # of the weight, before any record, for the sum of the classes
    model_share: float = 0.25  # and for the population model
    carry_doubt: float = 10.0  # years in which errors did not carry over, which the estimate starts with
    first_sd: float = 0.7  # of log errors, before there are any
    sd_doubt: float = 3.0
    sd_memory: float = 0.92
    shared_memory: float = 0.7  # of how large all the populations' errors have lately been
    shared_doubt: float = 20.0  # errors of the usual size
    tail: float = 6.0  # degrees of freedom


METHOD = Method()
