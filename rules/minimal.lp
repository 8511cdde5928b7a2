% Minimal cut sets, for plain clingo: each answer set is one.
%
% In:  top/1, error/1, events.lp, redundancy.lp
% Out: fault(Event)

relevant(Event) :- event(Event), stops(Event, Capability), expected(Capability).
relevant(Event) :- event(Event), external(Event, Capability, _), expected(Capability).

% A cut set is a choice of faults that puts the top event in error.
{ fault(Event) : relevant(Event) }.
:- top(Capability), not error(Capability).

% Faults only ever add errors, so a cut set is minimal when it needs each of its members. The rules
% below replay propagation.lp without each one, which needs no solver option but is quadratic in size.
% With -c replay=0 --heuristic=Domain --enum-mode=domRec, the solver's heuristic does it instead.
#const replay = 1.
#heuristic fault(Event) : relevant(Event). [1, false]

omitted(Event) :- fault(Event), replay = 1.
:- top(Capability), error_without(_, Capability).

prevented_without(Omitted, Capability) :- omitted(Omitted), broken(Capability).
prevented_without(Omitted, Capability) :- omitted(Omitted), withheld(Capability, _).
prevented_without(Omitted, Capability) :-
    omitted(Omitted), fault(Event), Event != Omitted, stops(Event, Capability).
prevented_without(Omitted, Capability) :-
    omitted(Omitted), fault(Event), Event != Omitted, external(Event, Capability, _).

error_without(Omitted, Capability) :- prevented_without(Omitted, Capability).
error_without(Omitted, Capability) :-
    option(loops, sustained), omitted(Omitted), any_will_do(Capability, Resource),
    error_without(Omitted, Supplier) : supplies(Supplier, Capability, Resource).
error_without(Omitted, Capability) :-
    option(loops, sustained), omitted(Omitted), spare(Capability, Resource, Spare),
    #sum { Units, Supplier : share(Supplier, Capability, Resource, Units), error_without(Omitted, Supplier) } > Spare.

gets_without(Omitted, Capability, Resource) :-
    any_will_do(Capability, Resource), supplies(Supplier, Capability, Resource), works_without(Omitted, Supplier).
gets_without(Omitted, Capability, Resource) :-
    option(loops, grounded), omitted(Omitted), spare(Capability, Resource, Spare),
    Total = #sum { Units, Supplier : share(Supplier, Capability, Resource, Units) },
    #sum { Units, Supplier : share(Supplier, Capability, Resource, Units), works_without(Omitted, Supplier) } >= Total - Spare.
works_without(Omitted, Capability) :-
    option(loops, grounded), omitted(Omitted), expected(Capability), not prevented_without(Omitted, Capability),
    gets_without(Omitted, Capability, Resource) : internal_need(Capability, Resource).
error_without(Omitted, Capability) :-
    option(loops, grounded), omitted(Omitted), top(Capability), not works_without(Omitted, Capability).

#show fault/1.
