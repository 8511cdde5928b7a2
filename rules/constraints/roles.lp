% function-capability, creation-fault and role-channel: events and roles have what makes them so.

function(X)       :- implies(Signature, "cig:Function"),      typed(X, Signature).
fault_creation(X) :- implies(Signature, "cig:FaultCreation"), typed(X, Signature).
producer(X)       :- implies(Signature, "cig:Producer"),      typed(X, Signature).
consumer(X)       :- implies(Signature, "cig:Consumer"),      typed(X, Signature).

manifests(Function, Capability) :-
    function(Function), gufo_manifestedIn(Capability, Function), stated_capability(Capability).
violation("function-capability", "Function {0} manifests no capability. Say which one is gufo:manifestedIn it.", (Function,), none) :-
    function(Function), not manifests(Function, _), not mistyped(Function).
violation("function-capability", "Function {0} manifests several capabilities: {details}. Give each its own function.", (Function,), One) :-
    manifests(Function, One), manifests(Function, Other), One != Other.

violation("creation-fault", "Fault creation {0} creates no fault. Say which one gufo:wasCreatedIn it.", (Creation,), none) :-
    fault_creation(Creation), not mistyped(Creation),
    not stated_fault(Fault) : gufo_wasCreatedIn(Fault, Creation).

violation("role-channel", "Producer {0} feeds no channel. Add cig:provides or an output interface, or type it as a plain Component.", (Component,), none) :-
    producer(Component), not cig_provides(Component, _),
    not feeds(Capability, _) : bearer(Capability, Component);
    not output_interface(Interface) : cig_component(Interface, Component).
violation("role-channel", "Consumer {0} draws on no channel. Add cig:providedBy or an input interface, or type it as a plain Component.", (Component,), none) :-
    consumer(Component), not cig_providedBy(Component, _),
    not draws(Capability, _) : bearer(Capability, Component);
    not input_interface(Interface) : cig_component(Interface, Component).
