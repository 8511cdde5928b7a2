% Cascading expectations.
%
% In:  top(Capability), supplies/3, self_sufficient/2
% Out: expected(Capability)

#defined top/1.
#defined self_sufficient/2.

expected(Capability) :- top(Capability).

% To expect a capability is to expect all the suppliers that it needs.
expected(Supplier) :-
    expected(Capability), supplies(Supplier, Capability, Resource), not self_sufficient(Capability, Resource).
