% interface-arity, interface-bearer and interface-resource: an interface joins one component to one channel.

lacking(Interface, "cig:component") :- interface(Interface), not cig_component(Interface, _).
lacking(Interface, "cig:channel")   :- interface(Interface), not cig_channel(Interface, _).
lacking(Interface, "cig:component_capabilities") :- interface(Interface), not cig_component_capabilities(Interface, _).
lacking(Interface, "cig:channel_capabilities")   :- interface(Interface), not cig_channel_capabilities(Interface, _).
violation("interface-arity", "Interface {0} has no {details}. Add what is missing.", (Interface,), Property) :-
    lacking(Interface, Property), not mistyped(Interface).

excess(Interface, "cig:component", One) :- cig_component(Interface, One), cig_component(Interface, Other), One != Other.
excess(Interface, "cig:channel", One)   :- cig_channel(Interface, One), cig_channel(Interface, Other), One != Other.
excess(Interface, "cig:channel_capabilities", One) :-
    cig_channel_capabilities(Interface, One), cig_channel_capabilities(Interface, Other), One != Other.
violation("interface-arity", "Interface {0} has several values of {1}: {details}. Write one interface for each.", (Interface, Property), Value) :-
    excess(Interface, Property, Value).

stranger(Interface, Object, Capability) :-
    cig_component_capabilities(Interface, Capability), cig_component(Interface, Object), not cig_has(Object, Capability).
stranger(Interface, Object, Capability) :-
    cig_channel_capabilities(Interface, Capability), cig_channel(Interface, Object), not cig_has(Object, Capability).
violation("interface-bearer", "Interface {0} names {details}, which {1} does not bear. Correct the capability or the object.", (Interface, Object), Capability) :-
    stranger(Interface, Object, Capability), cig_has(Bearer, Capability), not mistyped(Bearer),
    not suspect(Interface), not excess(Interface, _, _).

mismatch(Interface, Capability, "consume", Resource) :-
    input_interface(Interface), cig_channel_capabilities(Interface, Output), carries(_Channel, Output, Resource),
    cig_component_capabilities(Interface, Capability), not cig_consumes(Capability, Resource).
mismatch(Interface, Capability, "produce", Resource) :-
    output_interface(Interface), cig_channel_capabilities(Interface, Input), carries(_Channel, Input, Resource),
    cig_component_capabilities(Interface, Capability), not cig_produces(Capability, Resource).
violation("interface-resource", "{0} does not {1} {2}, which passes through {details}. Say that it does, or take it off the interface.", (Capability, Verb, Resource), Interface) :-
    mismatch(Interface, Capability, Verb, Resource), not suspect(Capability), not suspect(Interface),
    not stranger(Interface, _, _), not excess(Interface, _, _),
    cig_channel_capabilities(Interface, Transport), cig_channel(Interface, Channel), cig_accommodates(Channel, Resource),
    not overloaded(Transport), not misplaced(Transport), not suspect(Transport).

verb(sends, "produces").
verb(receives, "consumes").
violation("interface-resource", "{0} has several capabilities, and none of them {1} {details}. Say which one does.", (Component, Verb), Resource) :-
    link(Side, Component, Channel, About, Resource), not matched(Side, Component, Channel, About),
    not only_capability(Component, _), not suspect(Component), verb(Side, Verb).

warning("mixed-capabilities", "Some rows name a capability of {0} ({details}) and some do not. The others make a separate capability, whose inputs the named ones do not need. Name the capability in every row.", (Component,), Capability) :-
    implied(Component), stated_bearer(Capability, Component).
