% Stores, such as batteries and tanks: what each one stores, and whether it counts.
%
% In:  lasts(Capability)      the user says how long it lasts
%      outlasts(Capability)   that is at least the mission time
%      produces/2, consumes/2, and option(stores, drain) in a timeline
% Out: the #show statements

#show refilled/2.
#show store/2.
#show self_sufficient/2.
#show run_out/1.

% A part that is refilled with some of its products stores those alone. Any other stores them all.
refilled(Store, Resource) :- lasts(Store), produces(Store, Resource), consumes(Store, Resource).
store(Store, Resource) :- refilled(Store, Resource).
store(Store, Resource) :- lasts(Store), produces(Store, Resource), not refilled(Store, _).

% A store counts if it lasts the whole mission. But a timeline follows a refilled one until it is empty.
followed(Store) :- option(stores, drain), refilled(Store, _Resource).
counts(Store) :- outlasts(Store), not followed(Store).

% A store that counts needs no supply of what it stores. Its other needs stand.
self_sufficient(Store, Resource) :- store(Store, Resource), counts(Store).

% Any other is only as good as that supply. With none, it has run out.
run_out(Store) :- lasts(Store), not counts(Store), not refilled(Store, _).
