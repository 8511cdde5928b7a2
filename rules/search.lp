% Cut sets of the gates that tree.lp derived, lowest order first.
%
% In:  group(Group)            events in series, which are interchangeable and are solved as one
%      gate(Gate, Needed)      a gate that fails when its failed inputs weigh Needed or more
%      holds(Gate, Weight)     instead, where loops are grounded: a gate that works when its
%                              working inputs weigh Weight or more
%      input(Gate, Input, Weight), must_fail(Node), must_work(Node)
% Out: fault(Group)
%
% The optimal answer sets are the cut sets of the lowest order. The caller forbids each of them,
% with all its supersets, and solves again, so that every set found is minimal.

#defined gate/2.
#defined holds/2.
#defined must_work/1.

{ fault(Group) } :- group(Group).
fails(Group) :- fault(Group).

fails(Gate) :- gate(Gate, 1), input(Gate, Input, _), fails(Input).
fails(Gate) :-
    gate(Gate, Needed), Needed != 1, #sum { Weight, Input : input(Gate, Input, Weight), fails(Input) } >= Needed.

works(Group) :- group(Group), not fault(Group).
works(Gate) :- holds(Gate, 1), input(Gate, Input, _), works(Input).
works(Gate) :-
    holds(Gate, Needed), Needed != 1, #sum { Weight, Input : input(Gate, Input, Weight), works(Input) } >= Needed.
fails(Gate) :- holds(Gate, _), not works(Gate).

:- must_fail(Node), not fails(Node).
:- must_work(Node), fails(Node).

#minimize { 1, Group : fault(Group) }.
#show fault/1.
