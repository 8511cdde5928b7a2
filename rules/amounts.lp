% Completion, part 3: whose demand, capacity or expectation each value is.
%
% In:  value(Subject, Property, Meaning, Mention)  Subject is (Individual,) in a graph. In a table it
%          is (Target, Resource) for a demand and (Channel, Resource) for a capacity. Meaning is the
%          whole number itself, or else a number that equal values share. Mention says where it stands.
% Out: demand(Capability, Resource, Units), capacity(Capability, Units), top(Capability)

% A component with one capability may stand for it.
demander(Capability, Demand) :- cigr_demand(Capability, Demand), stated_capability(Capability).
demander(Capability, Demand) :- cigr_demand(Component, Demand), only_capability(Component, Capability).
top(Capability) :- value((Capability,), "expected", 1, _), stated_capability(Capability).
top(Capability) :- value((Component,), "expected", 1, _), only_capability(Component, Capability).

given_demand(Capability, Resource, Units, Mention) :-
    demander(Capability, Demand), cigr_resource(Demand, Resource),
    value((Demand,), "quantity", Units, Mention).
given_demand(Capability, Resource, Units, Mention) :-
    value((Capability, Resource), "demand", Units, Mention), stated_capability(Capability).
given_demand(Capability, Resource, Units, Mention) :-
    value((Component, Resource), "demand", Units, Mention),
    bearer(Capability, Component), not row_capability(Capability),
    attached(receives, Capability, _, Resource).

given_capacity(Capability, Units, Mention) :- value((Capability,), "capacity", Units, Mention).
given_capacity(Output, Units, Mention) :-
    value((Channel, Resource), "capacity", Units, Mention), channel_output(Channel, Resource, Output).

demand(Capability, Resource, Units) :- given_demand(Capability, Resource, Units, _).
capacity(Capability, Units) :- given_capacity(Capability, Units, _).
