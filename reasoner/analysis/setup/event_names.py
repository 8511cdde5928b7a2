"""Which basic events a name stands for, at the level of capabilities or of objects."""

from reasoner.common.errors import UsageError
from reasoner.common.names import Element, Kind, Resolver
from reasoner.common.options.groups import Level
from reasoner.model.system import System


class EventNames:
    """For a finished tree, whose events are what they are called."""

    level: Level = "capability"

    def __init__(self, names: Resolver) -> None:
        self.names = names

    def top(self, name: str) -> str:
        return self.names.find(name, ("gate",)).id

    def events(self, name: str) -> list[str]:
        return [element.id for element in self.names.all_called(name, ("event",))]

    def has_two_roles(self, element: Element) -> bool:
        return False

    def event_with_data(self, elements: list[Element]) -> str | None:
        """The event that gets the failure data of these elements, which share one id."""
        return elements[0].id


class DerivedEventNames(EventNames):
    """For an architecture."""

    def __init__(self, system: System, level: Level) -> None:
        super().__init__(system.names)
        self.system, self.level = system, level

    def top(self, name: str) -> str:
        return self.system.capability(name)

    def elements(self, name: str) -> list[Element]:
        """A component stands for more than its capability if it is a channel too, or has modes."""
        other: Kind = "capability" if self.level == "object" else "object"
        found = self.names.all_called(
            name, (self.level, other, "fault", "mode", "cause", "external")
        )
        with_modes = {mode.bearer for mode in self.system.faults.modes.values()}
        return [
            Element("object", one.id) if one.id in with_modes or self.has_two_roles(one) else one
            for one in found
        ]

    def has_two_roles(self, element: Element) -> bool:
        """Whether this is a component's implied capability, and the component is a channel too."""
        bearers, lines = self.system.architecture.bearers, self.system.architecture.line_of
        if element.kind != "capability" or bearers[element.id] != element.id:
            return False
        return any(capability in lines for capability in self.system.architecture.borne[element.id])

    def events(self, name: str) -> list[str]:
        return [event for element in self.elements(name) for event in self._events_of(element)]

    def _events_of(self, element: Element) -> list[str]:
        """An object stands for all the events of its own."""
        system = self.system
        if element.kind != "object":
            return [self.require_event(element)]
        modes = [id for id, mode in system.faults.modes.items() if mode.bearer == element.id]
        if self.level == "object":
            return [element.id, *modes]
        faults = [fault for fault, bearer in system.faults.declared.items() if bearer == element.id]
        return system.architecture.borne.get(element.id, []) + faults + modes

    def require_event(self, element: Element) -> str:
        if event := self._event(element):
            return event
        bearers = (
            self.system.faults.declared
            if element.kind == "fault"
            else self.system.architecture.bearers
        )
        raise UsageError(
            f"By object, {element.id} is no event of its own. "
            f"Name {bearers[element.id]}, or use --by capability."
        )

    def event_with_data(self, elements: list[Element]) -> str | None:
        own = [element.id for element in elements if self._is_event(element)]
        return next(filter(None, [*own, *map(self._event, elements)]), None)

    def _is_event(self, element: Element) -> bool:
        if element.kind == "fault":
            return self.level == "capability"
        return element.kind in (self.level, "mode", "cause", "external")

    def _event(self, element: Element) -> str | None:
        """An object and its only capability stand for each other."""
        if self._is_event(element):
            return element.id
        if element.kind == "fault":
            return None
        is_object = element.kind == "object"
        bearer = element.id if is_object else self.system.architecture.bearers[element.id]
        borne = self.system.architecture.borne.get(bearer, [])
        if len(borne) != 1:
            return None
        return borne[0] if is_object else bearer
