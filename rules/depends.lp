% Dependency through any number of steps. Its size is quadratic, so it is loaded only when asked for.
%
% In:  supplies/3
% Out: depends(Capability, On)

depends(Capability, On) :- supplies(On, Capability, _).
depends(Capability, On) :- depends(Capability, Between), supplies(On, Between, _).
