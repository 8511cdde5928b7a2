"""What a result covers. Every output format writes it."""

from typing import NamedTuple


class Scope(NamedTuple):
    """The order and the filters that were asked for, how much was reached, and the assumptions."""

    max_order: int | None = None
    containing: tuple[str, ...] = ()
    excluding: tuple[str, ...] = ()
    where: str | None = None
    complete: bool = True
    """Whether the result holds all that lies within the order and the filters."""
    complete_to_order: int | None = None
    """If it does not, the order up to which it does; None where not even order 0 is settled."""
    stopped: str | None = None
    """Why the work ended before it had all that was asked for."""
    assumptions: tuple[str, ...] = ()
    """The assumptions in words. The first restates the order and the filters, if there are any."""
    cutoff: float | None = None

    @property
    def filters(self) -> tuple[str, ...]:
        """Return what a set must do to be listed, as in "contain pump"."""
        filters = [] if self.max_order is None else [f"have order {self.max_order} or less"]
        filters += [f"contain {name}" for name in self.containing]
        filters += [f"exclude {name}" for name in self.excluding]
        if self.cutoff is not None:
            filters.append(f"have a probability of {self.cutoff:g} or more")
        if self.where:
            filters.append(f"satisfy {' '.join(self.where.split())}")
        return tuple(filters)

    def sentences(self) -> tuple[str, ...]:
        """Return the whole scope in words, for a format that has room only for remarks."""
        if self.complete and not self.stopped:
            return self.assumptions
        text = "The result is incomplete"
        if self.stopped:
            text += f": {self.stopped}"
        if self.complete_to_order:
            text += f". The list is complete up to order {self.complete_to_order}"
        return (f"{text}.", *self.assumptions)

    def cut_short(self, reason: str | None, whole_to_order: int | None) -> "Scope":
        """Return the scope of a list whose writing was stopped after the sets of some order."""
        if not self.complete and whole_to_order is not None:
            known = self.complete_to_order
            whole_to_order = None if known is None else min(known, whole_to_order)
        return self._replace(
            complete=False, complete_to_order=whole_to_order, stopped=self.stopped or reason
        )
