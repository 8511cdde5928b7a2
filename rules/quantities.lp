% Traced demands. The flow to a consumer falls short exactly when one of its bottlenecks does.
%
% In:  limited(Capability, Bottleneck)   the capability's traced demand depends on this
%      bottleneck(Bottleneck, Units)     so many units must get through it
%      passes(Bottleneck, Part, Units)   a working part, a capability or another bottleneck, passes so many
%      expected/1
% Out: the gates short(Bottleneck), as in propagation.lp

#defined limited/2.
#defined bottleneck/2.
#defined passes/3.

% A bottleneck is weighed if it bears on something that is expected.
weighed(Bottleneck) :- limited(Capability, Bottleneck), expected(Capability).
weighed(Part) :- weighed(Bottleneck), passes(Bottleneck, Part, _Units), bottleneck(Part, _Needed).

% A consumer is lost when too little gets through one of its bottlenecks.
any_of(lost(Capability), short(Bottleneck)) :- limited(Capability, Bottleneck), expected(Capability).

% A bottleneck is short once it has lost more than it can spare.
at_least(short(Bottleneck), Total - Needed + 1) :-
    weighed(Bottleneck), bottleneck(Bottleneck, Needed),
    Total = #sum { Units, Part : passes(Bottleneck, Part, Units) }.
weighs(short(Bottleneck), lost(Part), Units) :-
    weighed(Bottleneck), passes(Bottleneck, Part, Units), not bottleneck(Part, _).
weighs(short(Bottleneck), short(Part), Units) :-
    weighed(Bottleneck), passes(Bottleneck, Part, Units), bottleneck(Part, _Needed).
