% Cut sets of a circuit, lowest order first.
%
% In:  group(Group)   events in series, which are interchangeable and are solved as one
%      must_hold(Gate), must_not_hold(Gate), and the circuit's gates for evaluation.lp and fixpoint.lp
% Out: fault(Group)
%
% The optimal answer sets are the cut sets of the lowest order. The caller forbids each of them,
% with all its supersets, and solves again, so that every set found is minimal.

#defined must_not_hold/1.

{ fault(Group) } :- group(Group).

:- must_hold(Gate), not holds(actual, Gate).
:- must_not_hold(Gate), holds(actual, Gate).

#minimize { 1, Group : fault(Group) }.
#show fault/1.
