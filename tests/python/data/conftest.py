import numpy as np
import pytest

from maxgrowth import _data
from maxgrowth._data.options import Options


@pytest.fixture
def read(tmp_path):
    def write_and_read(content, column=None, **options):
        path = tmp_path / "data"
        if isinstance(content, np.ndarray):
            with path.open("wb") as file:
                np.save(file, content)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return _data.read_charges(path, Options(column, **options), print).tolist()

    return write_and_read
