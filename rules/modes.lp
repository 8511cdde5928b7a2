% Failure modes: what each one stops, and which events it replaces.
%
% In:  object_mode(Mode, Object), capability_mode(Mode, Capability)  the part that the mode is of
%      has_list(Mode), lists(Mode, Capability)  its `stops` cell, which may list nothing
%      has_data(Part)                           the part has failure data apart from its modes
%      has_fault(Object), bearer/2              the object bears a declared cig:Fault
%      member_mode(Group, Mode)                 a mode is in a common cause group
%      member_stops(Group, Capability)          another member of the group stops the capability
% Out: the #show statements

#show prevents/2.
#show replaced/1.
#show replaced_object/1.
#show affects/2.

% A mode stops what it lists. With no list, it stops all that its part does.
prevents(Mode, Capability) :- lists(Mode, Capability).
prevents(Mode, Capability) :- object_mode(Mode, Object), bearer(Capability, Object), not has_list(Mode).
prevents(Mode, Capability) :- capability_mode(Mode, Capability), not has_list(Mode).

% A part with modes fails only by them, unless it has failure data of its own as well.
covered(Capability) :- object_mode(_Mode, Object), bearer(Capability, Object).
covered(Capability) :- capability_mode(Mode, _Part), prevents(Mode, Capability).
replaced(Capability) :-
    covered(Capability), bearer(Capability, Object), not has_data(Capability), not has_data(Object).

% An object's own event stands for all its capabilities and declared faults, so it stays while any of them does.
replaced_object(Object) :-
    bearer(_Any, Object), not has_fault(Object), replaced(Capability) : bearer(Capability, Object).

% The common cause of a group stops all that its members stop.
affects(Group, Capability) :- member_mode(Group, Mode), prevents(Mode, Capability).
affects(Group, Capability) :- member_stops(Group, Capability).
