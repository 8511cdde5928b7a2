% What each individual of the graph is, by the types that the user stated.
%
% In:  typed(Individual, Signature)  individuals with the same stated types share a signature
%      implies(Signature, Class)     those types and all their superclasses
% Out: component/1, channel/1, object/1, resource/1, stated_capability/1, stated_fault/1,
%      interface/1, input_interface/1, output_interface/1, common_cause/1, basic_event/1, erroneous/1
%
% Nothing is inferred from the domain or range of a property: that would hide mistakes.

component(X)         :- implies(Signature, "cig:Component"),           typed(X, Signature).
channel(X)           :- implies(Signature, "cig:Channel"),             typed(X, Signature).
resource(X)          :- implies(Signature, "cig:ResourceType"),        typed(X, Signature).
stated_capability(X) :- implies(Signature, "cig:Capability"),          typed(X, Signature).
erroneous(X)         :- implies(Signature, "cig:ErroneousCapability"), typed(X, Signature).
stated_fault(X)      :- implies(Signature, "cig:Fault"),               typed(X, Signature).
interface(X)         :- implies(Signature, "cig:Interface"),           typed(X, Signature).
input_interface(X)   :- implies(Signature, "cig:InputInterface"),      typed(X, Signature).
output_interface(X)  :- implies(Signature, "cig:OutputInterface"),     typed(X, Signature).
common_cause(X)      :- implies(Signature, "cigr:CommonCause"),        typed(X, Signature).
basic_event(X)       :- implies(Signature, "cigr:BasicEvent"),         typed(X, Signature).

% Components and channels are the objects. One object may be both.
object(X) :- component(X).
object(X) :- channel(X).
