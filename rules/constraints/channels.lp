% channel-resource, transport-duplicate and transport-role: each resource has one way through a channel.

violation("channel-resource", "Channel {0} accommodates nothing. Name its resource with cig:accommodates.", (Channel,), none) :-
    channel(Channel), not cig_accommodates(Channel, _), not mistyped(Channel).

overloaded(Capability) :- carries(Channel, Capability, One), carries(Channel, Capability, Other), One < Other.
violation("channel-resource", "Transport capability {0} of {1} has several resources: {details}. Give the channel an input and an output for each.", (Capability, Channel), Resource) :-
    overloaded(Capability), carries(Channel, Capability, Resource), not suspect(Capability).

violation("channel-resource", "Channel {0} does not accommodate {1}, which is carried by {details}. Add cig:accommodates, or correct the resource.", (Channel, Resource), Capability) :-
    carries(Channel, Capability, Resource), not cig_accommodates(Channel, Resource), cig_accommodates(Channel, _),
    not overloaded(Capability), not shared(Capability), not suspect(Capability), not suspect(Channel).

violation("channel-resource", "Transport capability {0} of {1} names no resource. Say which one it consumes or produces.", (Capability, Channel), none) :-
    unnamed_load(Channel, Capability), not transport(Capability), cig_accommodates(Channel, _).

% misplaced(Capability): a transport-role finding follows, so its role is not counted elsewhere.
both_ends(Capability) :- wired_input(Capability), wired_output(Capability).
backwards(Capability, "an output", Interface) :-
    wired_input(Capability), not cig_consumes(Capability, _), cig_produces(Capability, _),
    cig_channel_capabilities(Interface, Capability), output_interface(Interface).
backwards(Capability, "an input", Interface) :-
    wired_output(Capability), not cig_produces(Capability, _), cig_consumes(Capability, _),
    cig_channel_capabilities(Interface, Capability), input_interface(Interface).
misplaced(Capability) :- both_ends(Capability).
misplaced(Capability) :- backwards(Capability, _, _).
misplaced(Capability) :- shared(Capability).
misplaced(Capability) :- cig_channel_capabilities(Interface, Capability), mistyped(Interface).

violation("transport-role", "{0} is both the input and the output of its channel, at {details}. Give the channel two capabilities.", (Capability,), Interface) :-
    both_ends(Capability), cig_channel_capabilities(Interface, Capability),
    not mistyped(Any) : cig_channel_capabilities(Any, Capability).

violation("transport-role", "{0} is {1} of its channel, but sits on the wrong kind of interface: {details}. An OutputInterface takes the channel's input, and an InputInterface its output.", (Capability, Role), Interface) :-
    backwards(Capability, Role, Interface), not both_ends(Capability).

violation("transport-role", "Transport capability {0} stands on the component's side of {details}. Give the object a capability of its own for that.", (Capability,), Interface) :-
    cig_component_capabilities(Interface, Capability), transport(Capability), not shared(Capability),
    cig_component(Interface, Object), cig_has(Object, Capability), component(Object).

violation("transport-role", "{0} is all that carries {1} in {2}, so it would be both input and output. Give the channel two capabilities, or none.", (Capability, Resource, Channel), none) :-
    first_two_way(Channel, Resource, Capability), not stated_output(Channel, Resource, _),
    not overloaded(Capability), cig_accommodates(Channel, Resource).

warning("transport-guessed", "No interface says which end of {0} is which, so {1} is taken as its input. Let the input only consume, and the output only produce.", (Channel, Capability), none) :-
    first_two_way(Channel, Resource, Capability), not clear_output(Channel, Resource, _),
    stated_output(Channel, Resource, _).

twice(Channel, Resource, "inputs", One) :-
    stated_input(Channel, Resource, One), stated_input(Channel, Resource, Other), One != Other,
    not misplaced(One), not misplaced(Other).
twice(Channel, Resource, "outputs", One) :-
    stated_output(Channel, Resource, One), stated_output(Channel, Resource, Other), One != Other,
    not misplaced(One), not misplaced(Other).
violation("transport-duplicate", "Channel {0} has several {2} for {1}: {details}. Keep one, or make it two channels.", (Channel, Resource, Role), Capability) :-
    twice(Channel, Resource, Role, Capability).
