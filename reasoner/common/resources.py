"""Where the rules and the ontology are: inside an installed package, and beside it in a
checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
_ROOT = _PACKAGE if (_PACKAGE / "rules").is_dir() else _PACKAGE.parent

ONTOLOGY = _ROOT / "ontology" / "cig.owl"


def rules(*names: str) -> str:
    """Return the text of some files of `rules/`, as one program."""
    return "\n".join((_ROOT / "rules" / f"{name}.lp").read_text(encoding="utf-8") for name in names)
