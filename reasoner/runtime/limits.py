"""Limits of effort. They count nodes, conflicts and sets, so that runs agree on any machine."""

from typing import NamedTuple


class ScaledLimit(NamedTuple):
    """A limit on steps that each cost in proportion to the model's size."""

    work: int
    """Steps times size."""
    least: int
    most: int

    def for_size(self, size: int) -> int:
        """Return the number of steps that a model of this size is allowed."""
        return max(self.least, min(self.most, self.work // size))


class SearchLimits(NamedTuple):
    """The limits on each search, which docs/analysis.md lists. The defaults end a hopeless one
    within about a minute."""

    diagram_nodes: int = 8_000_000
    diagram_nodes_per_gate: int = 200
    """The budget of nodes made while building a diagram is the sum of these two."""
    quick_diagram_nodes: int = 5_000
    """A diagram this small is built on the spot, since a worker would take longer to start."""
    shallow_variables: int = 1_000
    """With more variables, the library's recursion needs the deep stack of a worker."""
    largest_loop_function: int = 220_000
    """Nodes of one function while a loop is solved. An operation may take their square."""
    hopeless_width: int = 28
    hopeless_bag: int = 11
    """No diagram is tried of a mesh with a wider front or bag, if the mesh engine can take it."""

    least_pruned_nodes: int = 20
    """Nodes of each function in the first of the pruned diagrams that bound a probability."""
    pruning_nodes: int = 24_000_000
    """Nodes of all the pruned diagrams together."""

    least_mesh: int = 20
    widest_bag: int = 40
    mesh_pairs: int = 6_000_000
    """The least vertices of a mesh, the most around one, and the pairs of states in one round."""
    spare_mesh_pairs: int = 1_000_000
    """Pairs for a round that could make the probability exact, once its bounds are good."""
    diagram_nodes_beside_mesh: int = 250_000
    """Nodes of a diagram that would only give a probability that the mesh engine gives too."""

    least_shared_tops: int = 20
    simulated_gates: int = 100_000_000_000
    simulated_sets: int = 5_000_000
    """For one search for many top events: pairs of faults times gates, and the sets found."""
    sets_above_cutoff: int = 200_000

    few_groups: int = 12
    """With this many groups or fewer, clingo is done before the diagram library has been loaded."""
    search_sets: ScaledLimit = ScaledLimit(200_000_000, 2_000, 200_000)
    """Sets of groups that clingo may find. It may meet twice as many conflicts."""
    spare_sets: ScaledLimit = ScaledLimit(2_000_000, 50, 20_000)
    """Sets that it may find once the list is full, in case the count is within reach."""
    salvage_nodes: int = 20_000
    """The largest circuit whose single points are still worked out after a stop."""
    judged_sets: ScaledLimit = ScaledLimit(50_000_000, 5_000, 300_000)
    """Sets that `--where` may judge. Once the list is full, it goes on for a twentieth of that."""

    cuts_looked_at: ScaledLimit = ScaledLimit(20_000_000, 50, 20_000)
    """Cuts of one traced network, whose size is the square of its parts after reduction."""
    cuts_in_all: int = 200_000
    bottlenecks: int = 2_000
    """Bottlenecks that are kept for one demand."""
    bottlenecks_in_all: int = 200_000
    mesh_flow_nodes: int = 2_000_000
    """Beyond those limits: flows that may be computed, times the size of the network."""
    mesh_scenario_gates: int = 10_000_000_000
    mesh_scenario_cost: int = 2_000
    """Sets of faults that may be tried, times the gates and this cost of making each set."""

    involvement_steps: int = 5_000_000
    involvement_nodes: int = 2_000_000
    """Steps and nodes for the Fussell-Vesely measures of one top event."""

    compared_sets: int = 50_000
    """Cut sets of each design that are compared, where no diagram holds both."""
    guess_conflicts: int = 10_000
    """Solver conflicts for a proposal that need not be the cheapest."""
    designs: int = 400
    design_conflicts: int = 200_000
    scenario_size: int = 2_500_000
    """Unless `improve` has a time-out: the designs that it may analyse, the conflicts for one
    proposal, and its scenarios times the capabilities."""

    fmea_effects: int = 30_000_000
    explained_sets: int = 10_000

    def node_budget(self, size: int) -> int:
        """Return how many nodes may be made for the diagram of a circuit of this size."""
        return self.diagram_nodes + self.diagram_nodes_per_gate * size
