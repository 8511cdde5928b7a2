% Completion, part 1: a channel has one input and one output for each resource that it accommodates.
%
% In:  classes.lp, and the graph's properties as cig_has/2, cig_consumes/2 and so on
% Out: channel_input(Channel, Resource, Capability), channel_output(Channel, Resource, Capability),
%      transport(Capability), carries(Channel, Capability, Resource)
%
% Here and elsewhere, a variable such as _Channel is used once. A bare _ would mean the same, but makes
% clingo build a projected copy of the predicate, which is slow on large graphs.

% A transport capability's role comes from its interfaces.
wired_input(Capability)  :- cig_channel_capabilities(Interface, Capability), output_interface(Interface).
wired_output(Capability) :- cig_channel_capabilities(Interface, Capability), input_interface(Interface).

% What an interface names on its channel's side is for transport, and so is all that a mere channel bears.
dual_role(Object) :- channel(Object), component(Object).
in_channel(Channel, Capability) :-
    dual_role(Channel), cig_has(Channel, Capability), cig_channel_capabilities(_Interface, Capability).
in_channel(Channel, Capability) :-
    channel(Channel), not component(Channel),
    cig_has(Channel, Capability), stated_capability(Capability).

% On an object that is also a component, a pure capability that is used nowhere else is an end of
% the channel, if that end is still open and the other end exists.
idle(Object, Capability) :-
    dual_role(Object), not link(_, Object, _, _, _),
    cig_has(Object, Capability), not cig_component_capabilities(_, Capability).
end(Channel, Resource, input, Capability) :-
    idle(Channel, Capability), cig_accommodates(Channel, Resource), cig_consumes(Capability, Resource),
    wired_input(Capability) : cig_produces(Capability, _Any).
end(Channel, Resource, output, Capability) :-
    idle(Channel, Capability), cig_accommodates(Channel, Resource), cig_produces(Capability, Resource),
    wired_output(Capability) : cig_consumes(Capability, _Any).
in_channel(Channel, Capability) :-
    end(Channel, Resource, Role, Capability), end(Channel, Resource, Opposite, _Other), Role != Opposite,
    not cig_channel_capabilities(_, Rival) : end(Channel, Resource, Role, Rival).

% It carries the resource that it names, or else the only one that its channel accommodates.
carries(Channel, Capability, Resource) :- in_channel(Channel, Capability), cig_consumes(Capability, Resource).
carries(Channel, Capability, Resource) :- in_channel(Channel, Capability), cig_produces(Capability, Resource).
carries(Channel, Capability, Resource) :-
    unnamed_load(Channel, Capability), cig_accommodates(Channel, Resource),
    #count { Any : cig_accommodates(Channel, Any) } = 1.
unnamed_load(Channel, Capability) :-
    in_channel(Channel, Capability), not cig_consumes(Capability, _), not cig_produces(Capability, _),
    cig_channel_capabilities(_Interface, Capability).
transport(Capability) :- carries(_Channel, Capability, _Resource).

% With no interface, one that only consumes is the input and one that only produces is the output.
unwired(Channel, Resource, Capability) :-
    carries(Channel, Capability, Resource), not wired_input(Capability), not wired_output(Capability).
clear_input(Channel, Resource, Capability) :- wired_input(Capability), carries(Channel, Capability, Resource).
clear_input(Channel, Resource, Capability) :-
    unwired(Channel, Resource, Capability), not cig_produces(Capability, Resource).
clear_output(Channel, Resource, Capability) :- wired_output(Capability), carries(Channel, Capability, Resource).
clear_output(Channel, Resource, Capability) :-
    unwired(Channel, Resource, Capability), not cig_consumes(Capability, Resource).

% One that does both takes the role that is left. Of two such, the first stated is the input.
two_way(Channel, Resource, Capability) :-
    unwired(Channel, Resource, Capability),
    cig_consumes(Capability, Resource), cig_produces(Capability, Resource).
first_two_way(Channel, Resource, Capability) :-
    two_way(Channel, Resource, Capability), not clear_input(Channel, Resource, _),
    Capability <= Other : two_way(Channel, Resource, Other).
stated_input(Channel, Resource, Capability)  :- clear_input(Channel, Resource, Capability).
stated_input(Channel, Resource, Capability)  :- first_two_way(Channel, Resource, Capability).
stated_output(Channel, Resource, Capability) :- clear_output(Channel, Resource, Capability).
stated_output(Channel, Resource, Capability) :-
    two_way(Channel, Resource, Capability), not first_two_way(Channel, Resource, Capability).

% What the graph leaves out is implied: inlet(w, r) becomes w.r.in, and outlet(w, r) becomes w.r.out.
channel_input(Channel, Resource, Capability) :- stated_input(Channel, Resource, Capability).
channel_input(Channel, Resource, inlet(Channel, Resource)) :-
    cig_accommodates(Channel, Resource), not stated_input(Channel, Resource, _).
channel_output(Channel, Resource, Capability) :- stated_output(Channel, Resource, Capability).
channel_output(Channel, Resource, outlet(Channel, Resource)) :-
    cig_accommodates(Channel, Resource), not stated_output(Channel, Resource, _).
