% Which gates hold, given a set of faults. This file knows nothing of what the gates stand for.
%
% In:  the gates of propagation.lp, fault(Event), and on_loop/2 (see fixpoint.lp)
% Out: holds(Case, Gate)
%
% A Case is one set of faults. Only minimal.lp has others than `actual`.

#defined fault/1.
#defined on_loop/2.
#defined certain/1.
#defined any_of/2.
#defined all_of/2.
#defined at_least/2.
#defined weighs/3.

case(actual).
holds(actual, Event) :- fault(Event).

% Whatever holds by these rules traces back to a fault, so a loop that is running keeps itself going.
% The loops that do not are left to fixpoint.lp.
holds(Case, Gate) :- case(Case), certain(Gate).
holds(Case, Gate) :- any_of(Gate, Input), holds(Case, Input), not on_loop(Gate, _).
holds(Case, Gate) :- case(Case), and_gate(Gate), not on_loop(Gate, _), holds(Case, Input) : all_of(Gate, Input).
holds(Case, Gate) :-
    case(Case), at_least(Gate, Needed), not on_loop(Gate, _),
    #sum { Units, Input : weighs(Gate, Input, Units), holds(Case, Input) } >= Needed.

and_gate(Gate) :- all_of(Gate, _Input).
