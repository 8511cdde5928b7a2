% Time: which gates wait for a channel or a store to run empty.
%
% In:  expected/1, channel_output/3, store/2, internal_need/2,
%      immediate(Capability) for the members of a loop that stop with their last supply from outside
% Out: delayed(Gate) and drains(Gate), shown beside the gates. A timeline puts a switch on each,
%      which is on once the channel or the store is empty.

#defined immediate/1.

% Faults and dependencies A and C take effect at once. Dependency B takes one depletion delay.
#show delayed(lacks(Output, Resource)) : channel_output(_, Resource, Output), expected(Output), not immediate(Output).

% A store that loses its supply goes on for as long as it lasts.
#show drains(lacks(Store, Resource)) : store(Store, Resource), internal_need(Store, Resource).
