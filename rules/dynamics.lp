% Time: which losses wait for a channel to run empty.
%
% In:  expected/1, channel_input/3, channel_output/3, option(loops, Meaning),
%      loop(Capability, Loop) for the capabilities that depend on each other
% Out: delayed(Output, Resource), shown beside the gates of tree.lp

#defined loop/2.

% Within a grounded loop there is no delay: its members stop with their last supply from outside.
immediate(Output) :-
    option(loops, grounded),
    channel_input(Channel, Resource, Input), channel_output(Channel, Resource, Output),
    loop(Input, Loop), loop(Output, Loop).

% Faults and dependencies A and C take effect at once. Dependency B takes one depletion delay.
#show delayed(Output, Resource) : channel_output(_, Resource, Output), expected(Output), not immediate(Output).
