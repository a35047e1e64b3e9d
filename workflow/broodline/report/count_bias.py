from typing import Any

from broodline.assessment import count_bias


def warn(page: Any, *arguments: Any, **keys: Any) -> None:
    count_bias.warn(getattr(page, "assessment", page), *arguments, **keys)
