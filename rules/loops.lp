% What each loop needs in order to run.
%
% A cycle that is `sustained` keeps itself going: it runs until a fault stops it. A cycle that is
% `grounded` cannot: all that works on it must trace back to something outside it, so it stops with
% its last feed, though every member still has a neighbour with no fault. fixpoint.lp applies that.
%
% In:  loop(Loop)                 some capabilities that all depend on each other
%      ring_in(Ring, Loop)        a ring of rings.lp, or a cycle within one, that passes no marked channel
%      mark(Loop, sustained | grounded)   the user gave a channel of the loop that mark
%      option(loops, mixed | sustained | grounded)
% Out: the #show statements. From these, Python lists the members of each loop that does not keep going
%      (loop/2 in errors.lp), and cuts each of its sustained or marked cycles (cut/2 in cuts.lp).

#show needs_feed/1.
#show needs_origin/1.
#show keeps_going/1.
#show stops_as_one/1.
#show flow_keeps_going/1.

% A ring is grounded: it needs its feed. Otherwise each bus of a ring main would count on the next
% one for ever, and the feed would be in no cut set. Only `--loops sustained` allows that.
needs_feed(Ring) :- option(loops, mixed), ring_in(Ring, _Loop).

% With `--loops grounded`, so is every cycle that passes no marked channel. A marked one is as its mark says.
needs_origin(Loop) :- option(loops, grounded), loop(Loop).

% Only those cycles, and the ones that are marked so, are grounded.
has_grounded_cycle(Loop) :- needs_feed(Ring), ring_in(Ring, Loop).
has_grounded_cycle(Loop) :- needs_origin(Loop).
has_grounded_cycle(Loop) :- mark(Loop, grounded).

% Any other loop keeps going: a closed circuit, or an engine that drives its own magneto.
keeps_going(Loop) :- loop(Loop), not has_grounded_cycle(Loop).

% In a timeline, a loop with a grounded channel stops all at once, with no depletion delay.
stops_as_one(Loop) :- mark(Loop, grounded).

% A traced flow comes from its origins anyway, so a cycle through it is sustained, unless all are grounded.
flow_keeps_going(Loop) :- loop(Loop), not needs_origin(Loop).
flow_keeps_going(Loop) :- mark(Loop, sustained).
