"""Which river and ocean conditions matter."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Effects:
    pass
