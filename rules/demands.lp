% Whether a demand is a vote among its direct channels, or an amount that is traced as a flow.
%
% In:  demand(Demand)
%      spelt_koon(Demand)            it is written as in 2oo3
%      was_vote(Demand)              it is a vote in the design that this one is a change to
%      voters_above(Demand)          its voters lie above its direct channels, as sensors on a bus do
%      has_unit(Demand)              it is written as in 900 kW
%      all_rated(Demand)             each direct channel has a capacity
%      adds_up(Demand)               the direct channels together reach it, at 1 each if not rated
%      rated_above(Demand)           a capacity is stated above the direct channels
%      below_closed_circuit(Demand)  its resource comes from a closed circuit (see rings.lp)
% Out: the #show statements

#show winnable/1.
#show traced/1.
#show vote/1.

% KooN always counts voters. Its direct channels can win it if they are those voters.
counts_voters(Demand) :- spelt_koon(Demand).
counts_voters(Demand) :- was_vote(Demand).
winnable(Demand) :- counts_voters(Demand), not voters_above(Demand).

% The direct channels can win any other demand that they add up to. With a unit, all must be rated.
winnable(Demand) :- adds_up(Demand), not counts_voters(Demand), not has_unit(Demand).
winnable(Demand) :- adds_up(Demand), not counts_voters(Demand), all_rated(Demand).

% Voters further up are counted by a flow, to which each gives 1.
traced(Demand) :- spelt_koon(Demand), not winnable(Demand).

% Any other demand is traced as a flow if the direct channels cannot win it, or if a capacity further
% up may limit it. But a closed circuit has no origin to trace an amount from.
amount(Demand) :- demand(Demand), not spelt_koon(Demand), not below_closed_circuit(Demand).
traced(Demand) :- amount(Demand), not winnable(Demand).
traced(Demand) :- amount(Demand), rated_above(Demand).

% A vote that can be won holds even beside a flow. What is not traced is a vote, though it be lost.
vote(Demand) :- winnable(Demand).
vote(Demand) :- demand(Demand), not traced(Demand).
