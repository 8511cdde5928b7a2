% Loops with a grounded cycle, on which all that works must trace back to something outside.
%
% In:  evaluation.lp, and
%      on_loop(Gate, Loop)     the gates of such a loop
%      sustained_head(Gate)    each cycle that keeps itself going passes one of these
%      grounded_head(Gate)     each cycle that is marked grounded passes one of these
% Out: holds(Case, Gate)
%
% This is the nested fixed point of docs/semantics.md. A gate is `clear` when it does not hold. Within one
% round, a gate is clear only if its inputs show it to be, starting from outside the loop. So a ring cannot
% feed itself. A head is seen as it was one round before. Sustained heads start as clear, and can only
% drop out. Grounded heads start as holding, and can only come clear, and each time the sustained heads
% start afresh. Every round but the last changes a head, which bounds the rounds.

#defined sustained_head/1.
#defined grounded_head/1.

last(Loop, Outer, Inner) :-
    on_loop(_, Loop),
    Outer = #count { Head : on_loop(Head, Loop), grounded_head(Head) },
    Inner = #count { Head : on_loop(Head, Loop), sustained_head(Head) }.
round(Case, Loop, (Case, Loop, 0..Outer, 0..Inner)) :- case(Case), last(Loop, Outer, Inner).

% reads(Gate, Input, Units), and needs_clear(Gate, Units): the gates of evaluation.lp, the other way round.
% An OR is clear when all its inputs are, an AND when one is, and a vote when too few are left to hold.
reads(Gate, Input, 1) :- on_loop(Gate, _Loop), any_of(Gate, Input).
reads(Gate, Input, 1) :- on_loop(Gate, _Loop), all_of(Gate, Input).
reads(Gate, Input, Units) :- on_loop(Gate, _Loop), weighs(Gate, Input, Units).
total(Gate, Total) :- on_loop(Gate, _Loop), not certain(Gate), Total = #sum { Units, Input : reads(Gate, Input, Units) }.
needs_clear(Gate, Total) :- total(Gate, Total), not and_gate(Gate), not at_least(Gate, _).
needs_clear(Gate, 1) :- total(Gate, _Total), and_gate(Gate).
needs_clear(Gate, Total - Needed + 1) :- total(Gate, Total), at_least(Gate, Needed).

clear(Gate, Round) :-
    needs_clear(Gate, 1), on_loop(Gate, Loop), round(_Case, Loop, Round),
    reads(Gate, Input, _Units), seen(Input, Round).
clear(Gate, Round) :-
    needs_clear(Gate, Needed), Needed != 1, on_loop(Gate, Loop), round(_Case, Loop, Round),
    #sum { Units, Input : reads(Gate, Input, Units), seen(Input, Round) } >= Needed.

% seen(Input, Round): the gates of the round's loop take this input as clear.
seen(Input, Round) :-
    reads(Gate, Input, _Units), on_loop(Gate, Loop), not on_loop(Input, Loop), round(Case, Loop, Round), not holds(Case, Input).
seen(Gate, Round) :- clear(Gate, Round), not sustained_head(Gate), not grounded_head(Gate).
seen(Head, (Case, Loop, I, 0)) :- sustained_head(Head), on_loop(Head, Loop), round(Case, Loop, (Case, Loop, I, 0)).
seen(Head, (Case, Loop, I, J + 1)) :-
    sustained_head(Head), clear(Head, (Case, Loop, I, J)), last(Loop, _Outer, Inner), J < Inner.
seen(Head, (Case, Loop, I + 1, 0..Inner)) :-
    grounded_head(Head), clear(Head, (Case, Loop, I, Inner)), last(Loop, Outer, Inner), I < Outer.

% A gate holds if the last round leaves it not clear.
holds(Case, Gate) :-
    case(Case), on_loop(Gate, Loop), last(Loop, Outer, Inner), not clear(Gate, (Case, Loop, Outer, Inner)).
