% no-bearer, several-bearers and fault-prevents: capabilities and faults belong to one object.

orphan(X) :- stated_capability(X), not cig_has(_, X).
orphan(X) :- stated_fault(X), not cig_has(_, X).
violation("no-bearer", "{0} belongs to no component or channel. Say which one has it (cig:has).", (X,), none) :-
    orphan(X), not mistyped(X).

shared(X) :- cig_has(One, X), cig_has(Other, X), One < Other, not mistyped(X).
violation("several-bearers", "{0} belongs to several objects: {details}. Give each its own, or state owl:sameAs if they are one object.", (X,), Object) :-
    shared(X), cig_has(Object, X).

violation("fault-prevents", "Fault {0} prevents nothing. Name a capability of its bearer with cig:prevents.", (Fault,), none) :-
    stated_fault(Fault), not cig_prevents(Fault, _), not mistyped(Fault).

violation("fault-prevents", "Fault {0} of {1} prevents {details}, which another object bears. Move the fault, or make it a cigr:CommonCause.", (Fault, Object), Capability) :-
    cig_prevents(Fault, Capability), cig_has(Object, Fault), not shared(Fault), not mistyped(Object),
    cig_has(_, Capability), not cig_has(Object, Capability).

warning("unused-cause", "Common cause {0} affects nothing, so it is in no cut set. Name what it stops with cigr:affects.", (Cause,), none) :-
    common_cause(Cause), not cigr_affects(Cause, _).
