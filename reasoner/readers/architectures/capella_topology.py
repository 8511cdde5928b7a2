"""The functions in one scope of a Capella project, with their exchanges, bearers and hosts."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from reasoner.common.digraph import reachable
from reasoner.common.errors import InputError, UsageError
from reasoner.common.phrases import did_you_mean, listed, nearest
from reasoner.readers.architectures.capella_files import LAYERS, Item, Project
from reasoner.readers.stated.account import Account, Omission
from reasoner.readers.stated.topology import Block, Edge, Topology, UniqueNames

_FUNCTIONS = ("OperationalActivity", "SystemFunction", "LogicalFunction", "PhysicalFunction")
_CHAINS = ("FunctionalChain", "OperationalProcess")


class _Exchange(NamedTuple):
    item: Item
    source: Item
    target: Item


class _Component:
    def __init__(self, item: Item, name: str) -> None:
        self.item, self.name = item, name
        self.functions: list[str] = []
        self._names = UniqueNames()
        self._host: str | None = None

    def add(self, wish: str) -> str:
        self.functions.append(self._names.fresh(wish))
        return self.functions[-1]

    def host(self) -> str:
        """Return the function that others need of it when they are deployed on it."""
        self._host = self._host or self.add("host")
        return self._host


class FunctionalArchitecture:
    """The functions and exchanges in one layer or chain, and the components that bear them."""

    def __init__(self, project: Project, wish: str | None) -> None:
        scope = _chosen_scope(project, wish)
        self.project, self.scope, self.remarks = project, scope, project.remarks
        self.layer = scope.layer or scope
        self.functions: dict[Item, None] = {}
        self.exchanges: dict[_Exchange, None] = {}
        self.joined: set[Item] = set()
        """The ports that have an exchange."""
        self.components: dict[Item, _Component] = {}
        self.names = UniqueNames()
        if scope is self.layer:
            self._add_layer()
        else:
            reachable(self._add_chain, [scope])

    def _all(self, *kinds: str) -> list[Item]:
        """Return the items of some kinds in the layer, and in the same layer of each library."""
        items = (item for kind in kinds for item in self.project.of_kind[kind])
        return [
            item
            for item in items
            if item.layer is self.layer
            or (not item.is_own and item.layer and item.layer.kind == self.layer.kind)
        ]

    def _own(self, *kinds: str) -> list[Item]:
        return [item for item in self._all(*kinds) if item.is_own]

    def _add_layer(self) -> None:
        self.functions = {one: None for one in self._own(*_FUNCTIONS) if _is_leaf(one)}
        for item in self._own("FunctionalExchange"):
            self._add(self._exchange(item))
        for item in self._own("ComponentFunctionalAllocation"):
            function = self.project.linked(item, "targetElement")
            if function and function.kind in _FUNCTIONS:
                self.functions[function] = None
        borrowed = [function for function in self.functions if not function.is_own]
        into: dict[Item, list[_Exchange]] = defaultdict(list)
        for item in self._all("FunctionalExchange") if borrowed else ():
            if not item.is_own and (exchange := self._exchange(item)):
                into[exchange.target].append(exchange)
        for function in reachable(lambda one: [each.source for each in into[one]], borrowed):
            for exchange in into[function]:
                self._add(exchange)

    def _add_chain(self, chain: Item) -> Iterator[Item]:
        """Add the functions and exchanges of a chain, and yield the chains that it involves."""
        for fussell_vesely_diagram in chain.children:
            is_involvement = (
                fussell_vesely_diagram.element.tag == "ownedFunctionalChainInvolvements"
            )
            if not is_involvement or not (
                item := self.project.linked(fussell_vesely_diagram, "involved")
            ):
                continue
            if item.kind in _CHAINS:
                yield item
            elif item.kind in _FUNCTIONS:
                self.functions[item] = None
            else:
                self._add(self._exchange(item))

    def _exchange(self, item: Item) -> _Exchange | None:
        source, target = self._end(item, "source"), self._end(item, "target")
        return _Exchange(item, source, target) if source and target else None

    def _end(self, exchange: Item, side: str) -> Item | None:
        end = self.project.linked(exchange, side)
        if end is None or end.kind in _FUNCTIONS:
            return end
        self.joined.add(end)
        if end.parent and end.parent.kind in _FUNCTIONS:
            return end.parent
        text = "these exchanges end at no function, and are left out: {}. Attach them in Capella."
        self.remarks.left_out(text, exchange.name, exchange.place, may_lose=True)
        return None

    def _add(self, exchange: _Exchange | None) -> None:
        if exchange is None:
            return
        self.functions.update({exchange.source: None, exchange.target: None})
        if exchange.source is exchange.target:
            text = "these exchanges lead from a function to itself, and are left out: {}."
            self.remarks.left_out(text, exchange.item.name, exchange.item.place, may_lose=False)
        else:
            self.exchanges[exchange] = None

    def topology(self) -> Topology:
        """Return the components as blocks, and the exchanges and deployments as edges."""
        file = self.project.main.name
        if not self.functions:
            missing = "".join(f" {one.file} is missing." for one in self.project.missing[:8])
            raise InputError(
                f"{self.scope.place}: {self.scope.name} has no functions.{missing} "
                "Choose another --scope."
            )
        topology = Topology(file, "architecture", took_scope=True)
        ends, edges = self._allocations()
        for item, source, target in self.exchanges:
            (supplier, giving), (consumer, taking) = ends[source], ends[target]
            edge = Edge(item.place, supplier, consumer, item.name, carries=item.name)
            topology.edges.append(edge._replace(source_function=giving, target_function=taking))
        topology.edges += [*edges, *self._deployments()]
        for one in self.components.values():
            topology.blocks.append(Block(one.item.place, one.name, functions=tuple(one.functions)))
        what = self.layer.name
        if self.scope is not self.layer:
            what = f"the chain {self.scope.name} in {what}, without the exchanges from outside it"
        topology.assumptions.append(f"Of {file}, only this is read: {what}.")
        self._report_omissions()
        return topology

    def _component(self, item: Item) -> _Component:
        if item not in self.components:
            self.components[item] = _Component(item, self.names.fresh(item.name))
            if (name := self.components[item].name) != item.name:
                text = "these share a name with another component, and got a number: {}."
                self.remarks.guessed(text, name, item.place, may_lose=False)
        return self.components[item]

    def _allocations(self) -> tuple[dict[Item, tuple[str, str | None]], list[Edge]]:
        """Return each function's block and capability, and the edges from its further bearers."""
        bearers: dict[Item, dict[Item, str]] = defaultdict(dict)
        for item in self._all("ComponentFunctionalAllocation"):
            function = self.project.linked(item, "targetElement")
            if function in self.functions and (one := self.project.linked(item, "sourceElement")):
                bearers[function][one] = item.place
        ends: dict[Item, tuple[str, str | None]] = {}
        edges = []
        for function, (first, *others) in bearers.items():
            bearer = self._component(first)
            name = bearer.add(function.name)
            ends[function] = bearer.name, name
            for other in others:
                text = "these functions have several bearers, and all are taken as needed: {}."
                self.remarks.guessed(text, function.name, function.place, may_lose=False)
                edges.append(_need(bearers[function][other], self._component(other), bearer, name))
        for function in (one for one in self.functions if one not in bearers):
            ends[function] = self._component(function).name, None
            text = (
                "these functions are allocated to no component, so each bears itself: {}. "
                "Allocate them, if they share equipment."
            )
            self.remarks.guessed(text, function.name, function.place, may_lose=True)
        return ends, edges

    def _deployments(self) -> Iterator[Edge]:
        hosts: dict[Item, dict[Item, str]] = defaultdict(dict)
        for link in self._all("PartDeploymentLink"):
            guest, host = self._type_at(link, "deployedElement"), self._type_at(link, "location")
            if guest and host and guest is not host:
                hosts[guest][host] = link.place
        bearers = [item for item in self.components if item.kind not in _FUNCTIONS]
        guests = reachable(lambda one: [x for x in hosts[one] if x not in self.components], bearers)
        for guest in guests:
            for host in hosts[guest]:
                self._component(host).host()
        for guest in guests:
            component = self.components[guest]
            if len(hosts[guest]) > 1:
                text = "these are deployed in several places, and all are taken as needed: {}."
                self.remarks.guessed(text, component.name, guest.place, may_lose=False)
            for host, place in hosts[guest].items():
                for function in component.functions:
                    yield _need(place, self.components[host], component, function)

    def _type_at(self, link: Item, feature: str) -> Item | None:
        part = self.project.linked(link, feature)
        return self.project.linked(part, "abstractType") if part and part.kind == "Part" else part

    def _report_omissions(self) -> None:
        for one in self.project.missing:
            text = (
                "these fragments are missing, or outside the workspace: {}. "
                "Put them where the project expects them."
            )
            may_lose = one.layer in (None, self.layer.kind)
            self.remarks.left_out(text, one.file, one.place, may_lose=may_lose)
        for item in self._own("PhysicalLink"):
            text = "physical links are no events here: {}. Add any that can fail in a table."
            self.remarks.left_out(text, item.name, item.place, may_lose=True)
        for item in self._own("ActivityAllocation"):
            text = "roles bear nothing here: {}. Allocate their activities to entities."
            self.remarks.left_out(text, (item.parent or item).name, item.place, may_lose=True)
        ends = (end for one in self.exchanges for end in (one.source, one.target))
        for function in (one for one in dict.fromkeys(ends) if not _is_leaf(one)):
            text = (
                "these functions have exchanges of their own, and count apart from their "
                "subfunctions: {}. Move the exchanges to the subfunctions."
            )
            self.remarks.guessed(text, function.name, function.place, may_lose=True)
        if self.scope is self.layer:
            self._report_loose_ends()

    def _report_loose_ends(self) -> None:
        for port in self._own("FunctionInputPort", "FunctionOutputPort"):
            if port not in self.joined and port.parent:
                is_input = port.kind == "FunctionInputPort"
                text = f"these {'inputs' if is_input else 'outputs'} have no exchange: {{}}."
                name = f"{port.name} of {port.parent.name}"
                self.remarks.left_out(text, name, port.place, may_lose=is_input)
        for item in self._own("ComponentExchange", "CommunicationMean"):
            kinds = {child.kind for child in item.children}
            is_empty = "ComponentExchangeFunctionalExchangeAllocation" not in kinds
            if is_empty and item.element.attributes.get("kind") != "DELEGATION":
                text = "these component exchanges carry no functional one, and are left out: {}."
                self.remarks.left_out(text, item.name, item.place, may_lose=True)

    def account(self) -> Account:
        """Return how many elements the topology used. Call `topology` first."""
        used = {*self.functions, *self.components, *(one.item for one in self.exchanges)}
        total = sum(map(len, self.project.of_kind.values()))
        reason = "they are outside the scope, or are no function, exchange, bearer or host"
        omissions = (Omission(reason, total - len(used)),)
        return Account(self.project.main.name, "Capella model", "elements", len(used), omissions)


def _is_leaf(function: Item) -> bool:
    holders = [function, *(one for one in function.children if one.kind.endswith("Pkg"))]
    return not any(child.kind in _FUNCTIONS for holder in holders for child in holder.children)


def _need(place: str, host: _Component, guest: _Component, function: str) -> Edge:
    edge = Edge(place, host.name, guest.name, carries="hosting", can_fail=False)
    return edge._replace(source_function=host.host(), target_function=function)


def _chosen_scope(project: Project, wish: str | None) -> Item:
    """Return the layer or chain that `wish` names, or else the only layer with exchanges."""
    layers = [one for kind in LAYERS for one in project.of_kind[kind] if one.is_own]
    if not layers:
        raise InputError(
            f"{project.main.name} holds no Capella layer.{_missing(project)} Give the project's "
            ".capella or .melodymodeller file, with its fragments in their places."
        )
    chains = {layer: _chains(project, layer) for layer in layers}
    if wish is None:
        exchanging = {one.layer for one in project.of_kind["FunctionalExchange"]}
        filled = [layer for layer in layers if layer in exchanging]
        if len(filled) != 1:
            raise _refusal(project, "choose a layer or a functional chain with --scope.", chains)
        text = "{} is read, as no other layer has exchanges. --scope chooses another, or a chain."
        project.remarks.guessed(text, filled[0].name, filled[0].place, may_lose=False)
        return filled[0]
    wish = " ".join(wish.split())
    spellings = [(name, layer) for layer in layers for name in (layer.name, LAYERS[layer.kind])]
    for layer in layers:
        for name, chain in chains[layer].items():
            spellings += [(name, chain), (f"{layer.name}/{name}", chain)]
    found = [item for name, item in spellings if name == wish]
    found = found or [item for name, item in spellings if name.casefold() == wish.casefold()]
    if not found:
        hint = did_you_mean(nearest(wish, (name for name, _ in spellings), 1))
        raise _refusal(project, f"--scope '{wish}' is no layer or chain.{hint}", chains)
    scope = next((one for one in found if one.kind in LAYERS), found[-1])
    if scope.kind in _CHAINS and scope.layer and len(found) > 1:
        text = (
            "several chains have this name, and the most concrete is read: {}. "
            "--scope LAYER/CHAIN chooses another."
        )
        name = f"{scope.layer.name}/{scope.name}"
        project.remarks.guessed(text, name, scope.place, may_lose=False)
    return scope


def _chains(project: Project, layer: Item) -> dict[str, Item]:
    names = UniqueNames()
    chains = (one for kind in _CHAINS for one in project.of_kind[kind] if one.layer is layer)
    return {names.fresh(chain.name): chain for chain in chains}


def _refusal(project: Project, problem: str, chains: dict[Item, dict[str, Item]]) -> UsageError:
    names = list(dict.fromkeys(f"'{name}'" for some in chains.values() for name in some))
    return UsageError(
        f"{project.main.name}: {problem} "
        f"Layers: {listed([repr(layer.name) for layer in chains], 20)}. "
        f"Chains: {listed(names, 100) or 'none'}.{_missing(project)}"
    )


def _missing(project: Project) -> str:
    files = [f"{fragment.file} ({fragment.place})" for fragment in project.missing]
    return f" These fragments are missing: {listed(files)}." if files else ""
