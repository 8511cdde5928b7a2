"""Add the rows of tables to the graph. A name that the RDF files already have means the same thing."""

from collections import defaultdict
from unicodedata import normalize

from reasoner.errors import InputError
from reasoner.files.tables import Row
from reasoner.findings import Finding
from reasoner.graph.graph import CLASSES, Graph, Value
from reasoner.namespaces import split
from reasoner.phrases import listed
from reasoner.watch import checkpoint


def add_connections(graph: Graph, rows: list[Row]) -> None:
    if rows:
        builder = _Builder(graph)
        for row in rows:
            checkpoint()
            builder.add(row)
        builder.warn_of_similar_names()


class _Builder:
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.nodes: dict[tuple[str, str], int] = {}
        self.capabilities: dict[tuple[int, str], int] = {}
        self.unnamed_channels: dict[str, tuple[str, str]] = {}
        self.borne: dict[int, list[int]] = defaultdict(list)
        for bearer, capability in graph.links["has"]:
            self.borne[bearer].append(capability)
        self.ours = {graph.term(name) for name in CLASSES}
        self.by_name: dict[str, set[int]] = defaultdict(set)
        self.by_label: dict[str, set[int]] = defaultdict(set)
        for node in graph.ids.keys() | graph.labels.keys():
            if node in graph.ids or node not in graph.types:
                self.by_name[graph.ids.get(node) or split(graph.iris.get(node, ""))[1]].add(node)
                for label in graph.labels.get(node, ()):
                    self.by_label[label].add(node)
                if node in graph.iris:
                    self.by_label[split(graph.iris[node])[1]].add(node)
        for alias, node in graph.same.items():
            self.by_label[split(graph.iris.get(alias, ""))[1]].add(node)

    def add(self, row: Row) -> None:
        graph, cells, place = self.graph, row.cells, row.place
        for column in ("target", "resource"):
            if column not in cells:
                raise InputError(f"{place}: the row has no {column}. Fill it in, or remove the row.")
        resource = self.node("ResourceType", cells["resource"], place)
        channel = self.channel(row)
        if channel:
            graph.links["accommodates"].append((channel, resource))
            graph.row_places.setdefault((channel, resource), place)
        if "source" in cells:
            self.end("sends", row, "source", channel, resource)
        elif stray := [c for c in ("source_capability", "capacity") if c in cells and (c != "capacity" or not channel)]:
            raise InputError(f"{place}: the row has a {stray[0]} but no source. Fill in the source.")
        consumer = self.end("receives", row, "target", channel, resource)
        for column, subject in (("demand", consumer), ("capacity", channel)):
            if column in cells:
                graph.values.append(Value((subject, resource), column, cells[column], place))

    def channel(self, row: Row) -> int:
        """The row's channel, or 0 for a need that has none."""
        name = row.cells.get("channel")
        if name is None and "source" in row.cells:
            ends = (row.cells["source"], row.cells["target"])
            name = "->".join(ends)
            if self.unnamed_channels.setdefault(name, ends) != ends:
                raise InputError(f"{row.place}: two different links would both be called {name}. Name this channel.")
        return self.node("Channel", name, row.place) if name else 0

    def end(self, side: str, row: Row, column: str, channel: int, resource: int) -> int:
        graph = self.graph
        node = self.node("Component", row.cells[column], row.place)
        if name := row.cells.get(f"{column}_capability"):
            node = self.capability(node, name, row.place)
            graph.rows["named_row"].append((side, node, channel or "nowhere", resource))
        elif channel:
            graph.rows["row"].append((side, node, channel, resource))
        else:
            graph.rows["row_need"].append((node, resource))
        if side == "receives":
            graph.row_places.setdefault((node, resource), row.place)
        return node

    def node(self, kind: str, name: str, place: str) -> int:
        key = ("resource" if kind == "ResourceType" else "object", name)
        if key not in self.nodes:
            kinds = [kind] if kind == "ResourceType" else ["Component", "Channel"]
            self.nodes[key] = self.known(name, kinds, place) or self.graph.new_node(name)
            self.graph.ids.setdefault(self.nodes[key], name)
            self.graph.row_places.setdefault(self.nodes[key], place)
        self.graph.add_type(self.nodes[key], kind)
        return self.nodes[key]

    def known(self, name: str, kinds: list[str], place: str) -> int:
        """The node of the RDF files that a name stands for, or 0."""
        graph = self.graph
        for index in (self.by_name, self.by_label):
            fitting = [
                node
                for node in index.get(name, ())
                if self.ours.isdisjoint(graph.types.get(node, ())) or any(graph.is_a(node, k) for k in kinds)
            ]
            if len(fitting) > 1:
                choices = listed(sorted(graph.ids.get(node) or graph.iris.get(node, "") for node in fitting))
                raise InputError(f"{place}: {name} could be any of {choices}. Write one of those ids.")
            if fitting:
                return fitting[0]
        return 0

    def capability(self, component: int, name: str, place: str) -> int:
        graph = self.graph
        if (component, name) not in self.capabilities:
            full = f"{graph.ids[component]}.{name}"
            declared = (
                node
                for node in self.borne.get(component, ())
                if graph.ids[node] in (name, full) or name in graph.labels.get(node, ())
            )
            if not (node := next(declared, 0)):
                node = self.known(full, [], place) or graph.new_node(full)
                graph.ids.setdefault(node, full)
                graph.labels.setdefault(node, [name])
                graph.add_type(node, "Capability")
                graph.links["has"].append((component, node))
                graph.rows["row_capability"].append((node,))
            graph.row_places.setdefault(node, place)
            self.capabilities[component, name] = node
        return self.capabilities[component, name]

    def warn_of_similar_names(self) -> None:
        graph = self.graph
        groups: dict[tuple[str, str], dict[int, str]] = defaultdict(dict)
        names = [(kind, name, node) for (kind, name), node in self.nodes.items() if name not in self.unnamed_channels]
        names += [(str(component), name, node) for (component, name), node in self.capabilities.items()]
        for name, nodes in self.by_name.items():
            for node in nodes:
                if graph.is_a(node, "ResourceType"):
                    names.append(("resource", name, node))
                elif graph.is_a(node, "Component") or graph.is_a(node, "Channel"):
                    names.append(("object", name, node))
        for kind, name, node in names:
            groups[kind, "".join(normalize("NFKC", name).casefold().split()).rstrip(".,;")].setdefault(node, name)
        for group in groups.values():
            places = [graph.row_places[node] for node in group if node in graph.row_places]
            if len(group) > 1 and places:
                spellings = " and ".join(f"'{name}'" for name in group.values())
                message = (
                    f"{places[-1]}: {spellings} differ only in case, spacing or a final stop, and are taken as "
                    "different things. If they are one, spell them alike."
                )
                subjects = tuple(graph.ids[node] for node in group)
                graph.findings.append(Finding("similar-names", "warning", message, subjects, tuple(places[::-1])))
