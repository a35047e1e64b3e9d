"""Speed, as ratios to peers in the same run."""

from broodline.jobs import use_one_thread

use_one_thread()  # as a job does: NumPy's idle threads spin, and that would count as CPU time
