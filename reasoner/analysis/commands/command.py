"""What a command declares about itself."""

from collections.abc import Callable
from typing import Any, NamedTuple

from reasoner.common.options.groups import Running


class Command(NamedTuple):
    description: str
    examples: list[str]
    options: type[Running]
    run: Callable[[Any, Any], Any]
    """Takes a LoadedModel and an instance of `options`. It is picklable, and so is its result."""
    unfinished: Callable[[Any, str], Any] | None = None
    """For scripts: from the options and a reason, the result that says that nothing was found."""
    takes_broken_models: bool = False
    compares: bool = False
    """Whether `run` takes two designs instead, each a model with options of its own."""
