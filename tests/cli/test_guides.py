"""The guides' commands run, and print what the guides show."""

import os
import re
import subprocess

import pytest

# These lines depend on the machine.
VARYING = "Search", "Back end", "Wrote", "Instance"


@pytest.mark.parametrize("page", ["planner-guide.md", "researcher-guide.md"])
def test_a_guide(mega, root, page):
    for folder in ("examples", "configs"):
        (mega.folder / folder).symlink_to(root / folder)
    program = mega.command[0]
    if not os.access(f"{program}_sim", os.X_OK) and "researcher" in page:
        pytest.skip("built without the CUDA toolkit")
    # The simulator stands in where a command asks for the GPU.
    function = f'mega_gpu() {{ [[ $* == *=cuda* ]] && s=_sim || s=; "{program}$s" "$@"; }}'
    blocks = re.findall(r"```(\w*)\n(.*?)```", (root / "docs" / page).read_text(), re.DOTALL)
    compared = 0
    for language, text in blocks:
        if language == "sh":
            script = f"set -eo pipefail; {function}\n{text}"
            printed = subprocess.check_output(["bash", "-c", script], cwd=mega.folder, text=True)
        for line in text.splitlines() if language == "text" else ():
            if not line.startswith(VARYING):
                assert line.partition("…")[0] in printed
                compared += 1
    assert compared > 3
