"""What SysML files declare, copied out of the parser's model. Nothing is inherited yet."""

import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from reasoner.readers.architectures.sysml_parser import MARK, parsed
from reasoner.readers.content import Content

_KINDS = {
    "Namespace": "package",
    "Package": "package",
    "LibraryPackage": "package",
    "PartDefinition": "part",
    "PartUsage": "part",
    "PortDefinition": "port",
    "PortUsage": "port",
    "ConnectionDefinition": "connection",
    "ConnectionUsage": "connection",
    "InterfaceDefinition": "connection",
    "InterfaceUsage": "connection",
    "FlowDefinition": "flow",
    "FlowUsage": "flow",
    "SuccessionFlowUsage": "flow",
    "BindingConnectorAsUsage": "binding",
    "AllocationUsage": "allocation",
    "AttributeUsage": "attribute",
    "ReferenceUsage": "reference",
    "Usage": "reference",
    "FlowEnd": "reference",
    "PayloadFeature": "payload",
}
CONNECTORS = ("connection", "flow", "binding")


class Reference(NamedTuple):
    """A chain of features, as in `car.wheels`."""

    steps: tuple["Declaration", ...]
    position: int | None = None
    """The index of one copy, as in `wheels#(1)`."""


@dataclass(eq=False)
class Declaration:
    """A package, a definition or a usage, as it is written."""

    kind: str
    name: str | None
    place: str
    owner: "Declaration | None"
    is_usage: bool = False
    is_composite: bool = False
    is_abstract: bool = False
    is_variation: bool = False
    is_end: bool = False
    direction: str | None = None
    features: list["Declaration"] = field(default_factory=list)
    generals: list[tuple["Declaration", bool]] = field(default_factory=list)
    """All that it inherits from, each with whether that is conjugated."""
    redefined: list["Declaration"] = field(default_factory=list)
    subsetted: list["Declaration"] = field(default_factory=list)
    bounds: tuple[int | None, int | None] | None = None
    """None for a bound that is `*`, or is no plain number."""
    reference: Reference | None = None
    """What it stands for: the target of an end, or its value."""
    unresolved: list[str] = field(default_factory=list)


class _Unresolved(Exception):
    """An error that holds the name which the parser could not resolve."""


def declarations(contents: Sequence[Content]) -> list[Declaration]:
    """Parse the files, and return all that they declare."""
    return _Copier(contents).all()


def _get(element: Any, name: str) -> Any:
    toolkit = sys.modules["sysml"]
    try:
        return getattr(element, name, None)
    except toolkit.UnresolvedReference as error:
        quoted = re.search(r"'(.*)'", str(error))
        raise _Unresolved(quoted[1] if quoted else str(error)) from None
    except toolkit.SdkError:
        return None


def _optional(element: Any, name: str) -> Any:
    try:
        return _get(element, name)
    except _Unresolved:
        return None


def _class(element: Any) -> str:
    return type(element).__name__


class _Copier:
    def __init__(self, contents: Sequence[Content]) -> None:
        self.files = [content.name for content in contents]
        self.model = parsed(contents)
        self.copies: dict[Any, Declaration] = {}

    def all(self) -> list[Declaration]:
        roots = [one for one in self.model.roots if _class(one) == "Namespace"]
        for index, root in enumerate(roots):
            self._copy(root, None, self.files[min(index, len(self.files) - 1)])
        for element, copy in self.copies.items():
            for relationship in element.ownedRelationship:
                try:
                    self._relate(copy, relationship)
                except _Unresolved as name:
                    copy.unresolved.append(str(name))
        for element, copy in self.copies.items():
            if _class(element) == "FlowEnd":
                _complete_flow_end(copy)
            elif not copy.is_end:
                _take_variant(copy)
        return list(self.copies.values())

    def _copy(self, element: Any, owner: Declaration | None, place: str) -> Declaration:
        kind = _KINDS.get(_class(element), "other")
        copy = self.copies[element] = Declaration(kind, _optional(element, "name"), place, owner)
        copy.name = copy.name or _optional(element, "declaredShortName")
        copy.is_usage = kind != "package" and not _class(element).endswith("Definition")
        is_free = owner is not None and owner.kind == "package"
        copy.is_composite = is_free or bool(_optional(element, "isComposite"))
        copy.is_abstract = bool(_optional(element, "isAbstract"))
        copy.is_variation = bool(_optional(element, "isVariation"))
        copy.is_end = bool(_optional(element, "isEnd"))
        copy.direction = _optional(element, "direction")
        at = place
        for membership in element.ownedRelationship:
            if not _class(membership).endswith("Membership"):
                continue
            for child in membership.ownedRelatedElement:
                name = _class(child)
                if name == "Comment":
                    mark = MARK.fullmatch(child.body or "")
                    if mark and int(mark[1]) < len(self.files):
                        at = f"{self.files[int(mark[1])]}, line {mark[2]}"
                elif name in _KINDS or name.endswith(("Usage", "Definition")):
                    inner, at = self._copy(child, copy, at), place
                    if inner.is_usage and _class(membership) != "VariantMembership":
                        copy.features.append(inner)
        return copy

    def _relate(self, copy: Declaration, relationship: Any) -> None:
        kind = _class(relationship)
        if kind == "ReferenceSubsetting":
            copy.reference = Reference(self._steps(_get(relationship, "referencedFeature")))
        elif kind == "FeatureValue":
            copy.reference = copy.reference or self._value(_get(relationship, "value"))
        elif kind == "ConjugatedPortTyping":
            _get(relationship, "general")
            steps = self._steps(_get(relationship, "portDefinition"))
            copy.generals += [(general, True) for general in steps[-1:]]
        elif kind in ("FeatureTyping", "Subclassification", "Subsetting", "Redefinition"):
            last = self._steps(_get(relationship, "general"))[-1:]
            copy.generals += [(general, False) for general in last]
            copy.redefined += last if kind == "Redefinition" else ()
            copy.subsetted += last if kind == "Subsetting" else ()
        elif kind == "OwningMembership":
            for child in relationship.ownedRelatedElement:
                if _class(child) == "MultiplicityRange":
                    lower, upper = _optional(child, "lowerBound"), _optional(child, "upperBound")
                    copy.bounds = _number(lower or upper), _number(upper)

    def _steps(self, feature: Any) -> tuple[Declaration, ...]:
        if feature in self.copies:
            return (self.copies[feature],)
        chainings = _get(feature, "ownedFeatureChaining") or ()
        chain = [_get(one, "chainingFeature") for one in chainings]
        return tuple(self.copies[step] for step in chain if step in self.copies)

    def _value(self, expression: Any) -> Reference | None:
        """Return what a value refers to, if it is a name, a chain of names or an index."""
        tail: tuple[Declaration, ...] = ()
        index = None
        while _class(expression) in ("FeatureChainExpression", "IndexExpression"):
            first, *others = _operands(expression) or [None]
            if _class(expression) == "FeatureChainExpression":
                tail = self._steps(_get(expression, "targetFeature")) + tail
            elif others and not tail:
                index = _number(others[0])
            expression = first
        if _class(expression) != "FeatureReferenceExpression":
            return None
        return Reference(self._steps(_get(expression, "referent")) + tail, index)


def _values(feature: Any) -> list[Any]:
    owned = _optional(feature, "ownedRelationship") or ()
    return [_optional(one, "value") for one in owned if _class(one) == "FeatureValue"]


def _operands(expression: Any) -> list[Any]:
    memberships = [m for m in expression.ownedRelationship if _class(m) == "ParameterMembership"]
    return [value for m in memberships for one in m.ownedRelatedElement for value in _values(one)]


def _number(expression: Any) -> int | None:
    """Return the value of a whole number, or of an attribute that is set to one."""
    if _class(expression) == "FeatureReferenceExpression":
        expression = next(iter(_values(_optional(expression, "referent"))), None)
    value = _optional(expression, "value") if _class(expression) == "LiteralInteger" else None
    return value if isinstance(value, int) else None


def _take_variant(feature: Declaration) -> None:
    """Make a feature whose value is a variant inherit from that variant."""
    for value in feature.reference.steps[-1:] if feature.reference else ():
        if value.owner and value.owner.is_variation:
            feature.generals.insert(0, (value, False))
            feature.reference = None


def _complete_flow_end(end: Declaration) -> None:
    """Add the last step to the reference of a flow's end. The parser makes it a feature."""
    for last in end.features[:1]:
        steps = end.reference.steps if end.reference else ()
        end.reference = Reference((*steps, *last.redefined[:1]))
        end.unresolved += [] if end.unresolved else last.unresolved
    end.features = []
