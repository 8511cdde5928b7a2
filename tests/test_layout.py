import re

import reasoner
from tests.support import ROOT

STAGES = ["files", "graph", "facts", "theory", "tree", "engines", "analyses", "model", "reports", "cli"]


def test_no_stage_imports_a_later_one():
    for path in (ROOT / "reasoner").rglob("*.py"):
        stage = path.relative_to(ROOT / "reasoner").parts[0].removesuffix(".py")
        if stage not in ("__init__", "__main__", "notebook"):
            later = STAGES[STAGES.index(stage) + 1 :] if stage in STAGES else STAGES
            assert not set(re.findall(r"(?:from|import) reasoner\.(\w+)", path.read_text("utf-8"))) & set(later), path


def test_everything_public_exists_and_every_rule_file_is_used():
    assert all(hasattr(reasoner, name) for name in reasoner.__all__)
    source = "".join(path.read_text("utf-8") for path in (ROOT / "reasoner").rglob("*.py"))
    assert all(f'"{path.stem}"' in source for path in (ROOT / "rules").rglob("*.lp"))
