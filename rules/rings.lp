% Rings and closed circuits: whether a resource that goes round has to come from somewhere.
%
% In:  cycle(Cycle)                  some capabilities that all pass one resource on to each other
%      enters(Supplier, Cycle)       a capability that is not on the cycle supplies it with that resource
%      two_way_store(Store, Cycle)   a store on the cycle is filled by a part that it also supplies
% Out: closed_circuit(Cycle). Every other cycle is a ring.

#show closed_circuit/1.

% A cycle that is fed from outside is a ring, as a ring main is. Its members make nothing, and only
% pass on what the feed gives them. So loops.lp says that a ring needs its feed.
% A make-up line is such a feed too, unless it carries a resource of its own. A warning says so.
ring(Cycle) :- enters(_Supplier, Cycle).

% A battery that floats on a bus is the feed of that ring, since it runs out.
ring(Cycle) :- two_way_store(_Store, Cycle).

% Any other cycle is a closed circuit, as a coolant circuit is. It holds its own resource.
closed_circuit(Cycle) :- cycle(Cycle), not ring(Cycle).
