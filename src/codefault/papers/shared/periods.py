"""A period that the config names, found in the panel."""

from codefault.data.info import PanelInfo


def time_of(period: str, info: PanelInfo, key: str) -> int:
    """The period's place in the panel. `key` is the setting that names it."""
    if period not in info.periods:
        raise ValueError(
            f"{key}: '{period}' is not one of the panel's periods, "
            f"{info.periods[0]} to {info.periods[-1]}"
        )
    return info.periods.index(period)
