% Cascading expectations.
%
% In:  top(Capability), supplies/3
% Out: expected(Capability)

#defined top/1.

expected(Capability) :- top(Capability).

% To expect a capability is to expect all its suppliers.
expected(Supplier) :- expected(Capability), supplies(Supplier, Capability, _Resource).
