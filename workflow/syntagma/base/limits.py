"""The stated limits on input. Each is checked before anything is allocated."""

from syntagma.base.errors import InputError, advice, in_command, suggestion

DEFAULTS = {
    "length": 10_000,  # tokens in one sequence given to the chart engine
    "productions": 20_000_000,  # in one grammar
    "chart_mb": 4_000,  # for the chart of one sequence
}
_current = dict(DEFAULTS)


def limit(name: str) -> int:
    return _current[name]


def set_limits(**limits: int) -> None:
    """Set the named limits, and put the others back to their defaults."""
    for name in limits:
        if name not in DEFAULTS:
            raise InputError(
                f"there is no limit called '{name}'.{suggestion(name, DEFAULTS)} "
                f"The limits are {', '.join(DEFAULTS)}."
            )
    _current.update(DEFAULTS | limits)


def check(name: str, value: float, what: str, fix: str = "") -> None:
    """Refuse `value` past the limit. `what` says where and how much, for the message."""
    if value > _current[name]:
        flag = advice("To raise the limit", "limit", f"{name}=N")
        setting = f" To raise the limit, set '{name}' under 'limits' in the config."
        raise InputError(
            f"{what} is past the limit ({name}={_current[name]}).{' ' + fix if fix else ''}"
            + (flag if in_command() else setting)
        )
