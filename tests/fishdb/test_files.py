import os

import pytest

from fishdb.errors import FishdbError
from fishdb.files import write_whole

pytestmark = pytest.mark.skipif(os.name != "posix", reason="Needs pipes and links")


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_whole(pipe, b"fish")
        assert reader.read() == b"fish"
    assert pipe.is_fifo()


def test_a_link_is_followed(tmp_path):
    (target := tmp_path / "on the other disk").write_text("old")
    (link := tmp_path / "link").symlink_to(target)
    write_whole(link, b"new")
    assert (link.is_symlink(), target.read_text()) == (True, "new")


def test_a_folder_is_refused(tmp_path):
    with pytest.raises(FishdbError, match="Is a directory"):
        write_whole(tmp_path, b"fish")
