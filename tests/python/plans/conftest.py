import pytest

import maxgrowth as mg


@pytest.fixture
def plan_of(tmp_path):
    """Reads a table, whose rows may be parted by / in place of a line break."""

    def read(content, **options):
        path = tmp_path / "plan"
        is_text = isinstance(content, str)
        path.write_bytes(content.replace(" / ", "\n").encode() if is_text else content)
        return mg.read_plan(path, **options)

    return read
