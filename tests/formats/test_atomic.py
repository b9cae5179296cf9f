import os

import pytest

from pyasp_bridge import InputError
from pyasp_bridge.formats.atomic import write_atomically


@pytest.mark.parametrize(
    ("failure", "raised"), [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(28, "full"), InputError)]
)
def test_a_failure_leaves_the_old_file_and_no_other(tmp_path, failure, raised):
    def blocks():
        yield b"new" * 10_000
        raise failure

    (tmp_path / "out").write_text("old")
    with pytest.raises(raised):
        write_atomically(tmp_path / "out", blocks())
    assert (os.listdir(tmp_path), (tmp_path / "out").read_text()) == (["out"], "old")


def test_a_link_and_permissions_stay(tmp_path):
    (tmp_path / "real").touch(mode=0o600)
    (tmp_path / "link").symlink_to("real")
    write_atomically(tmp_path / "link", "né")
    assert (tmp_path / "link").is_symlink()
    assert ((tmp_path / "real").read_bytes(), (tmp_path / "real").stat().st_mode & 0o777) == ("né".encode(), 0o600)


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    write_atomically(tmp_path / "pipe", b"text")
    assert os.read(reader, 9) == b"text"
    os.close(reader)


def test_places_that_cannot_be_written(tmp_path):
    with pytest.raises(InputError, match="is a folder"):
        write_atomically(tmp_path, "")
    with pytest.raises(InputError, match="folder does not exist"):
        write_atomically(tmp_path / "absent" / "out", "")
