import pytest

import fireprob as fp


@pytest.fixture
def sent(tmp_path):
    def send(result):
        fp.io.save(result, tmp_path / "sent.nc")
        return fp.io.load(tmp_path / "sent.nc")

    return send
