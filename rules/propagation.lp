% Error propagation: from faults to errors.
%
% In:  fault(Event), expected/1, events.lp, redundancy.lp, option(loops, sustained | grounded)
% Out: error(Capability)
%
% Without a loop the two halves below agree. With one, each takes the least solution of its own
% recursion: the fewest errors, or the fewest working capabilities.

#defined fault/1.

% A capability is prevented by a fault of its own, or by losing a supply from outside the model.
prevented(Capability) :- broken(Capability).
prevented(Capability) :- fault(Event), stops(Event, Capability).
prevented(Capability) :- fault(Event), external(Event, Capability, _).
prevented(Capability) :- withheld(Capability, _).

% A fault on a capability that nobody expects is dormant.
error(Capability) :- prevented(Capability), expected(Capability).

% Sustained loops. Every error traces back to a fault, so a running loop keeps itself going.
error(Capability) :-
    option(loops, sustained), any_will_do(Capability, Resource),
    error(Supplier) : supplies(Supplier, Capability, Resource).
error(Capability) :-
    option(loops, sustained), spare(Capability, Resource, Spare),
    #sum { Units, Supplier : share(Supplier, Capability, Resource, Units), error(Supplier) } > Spare.

% Grounded loops. Every supply traces back to an origin, so a ring cannot feed itself.
gets(Capability, Resource) :-
    any_will_do(Capability, Resource), supplies(Supplier, Capability, Resource), works(Supplier).
gets(Capability, Resource) :-
    option(loops, grounded), spare(Capability, Resource, Spare),
    Total = #sum { Units, Supplier : share(Supplier, Capability, Resource, Units) },
    #sum { Units, Supplier : share(Supplier, Capability, Resource, Units), works(Supplier) } >= Total - Spare.
works(Capability) :-
    option(loops, grounded), expected(Capability), not prevented(Capability),
    gets(Capability, Resource) : internal_need(Capability, Resource).
error(Capability) :- option(loops, grounded), expected(Capability), not works(Capability).
