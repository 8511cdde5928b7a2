% Errors, for users' programs: the derived gates are handed to evaluation.lp and fixpoint.lp.
%
% In:  loop(Member, Loop)   the capabilities and bottlenecks of each loop that has a grounded cycle
%      propagation.lp, quantities.lp, cuts.lp
% Out: error(Capability), on_loop(Gate, Loop)

#defined loop/2.

% An expected capability is in error when it is lost.
error(Capability) :- holds(actual, lost(Capability)), expected(Capability).

on_loop(lost(Capability), Loop) :- loop(Capability, Loop), expected(Capability).
on_loop(lacks(Capability, Resource), Loop) :- loop(Capability, Loop), internal_need(Capability, Resource).
on_loop(relay(Relay, Resource), Loop) :- loop(Relay, Loop), passes_on(Relay, Resource), expected(Relay).
on_loop(short(Bottleneck), Loop) :- loop(Bottleneck, Loop), weighed(Bottleneck).
