import codecs
import errno
import os

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inseam.source.files import SourceError, read_source, write_source

TEXT = "$ café €\r\nfind x : bool\rsuch that x\n"
STORED = {
    "utf-8": lambda text: text.encode(),
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16-le": lambda text: text.encode("utf-16-le"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "utf-16-le with a mark": lambda text: codecs.BOM_UTF16_LE + text.encode("utf-16-le"),
    "utf-16-be with a mark": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "windows-1252": lambda text: text.encode("cp1252"),
}


@pytest.fixture
def model(tmp_path):
    path = tmp_path / "model.eprime"
    path.write_bytes(b"old")
    return path


@pytest.mark.parametrize("store", STORED.values(), ids=STORED)
def test_encoding_and_line_ends_survive(model, store):
    model.write_bytes(store(TEXT))
    source = read_source(model)
    assert source.text == TEXT
    write_source(source, TEXT + "$ é\r\n")
    assert model.read_bytes() == store(TEXT + "$ é\r\n")


@settings(derandomize=True, max_examples=100, deadline=None)
@given(content=st.binary(max_size=40).map(lambda content: b"$" + content.replace(b"\0", b"")))
def test_any_bytes_in_a_comment_survive(tmp_path_factory, content):
    path = tmp_path_factory.getbasetemp() / "any.eprime"
    path.write_bytes(content)
    source = read_source(path)
    write_source(source, source.text + "!")
    assert path.read_bytes() == content + b"!"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"PK\x03\x04\0\0", "it is not a text file"),
        (codecs.BOM_UTF8 + b"ab\xff", "byte 6 is not valid UTF-8"),
        (codecs.BOM_UTF16_LE + b"a\0b", "byte 5 is not valid UTF-16-LE"),
    ],
)
def test_undecodable_files_are_refused(model, content, cause):
    model.write_bytes(content)
    with pytest.raises(SourceError, match=f"cannot read .*model.eprime: {cause}"):
        read_source(model)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(SourceError, match=r"gone\.eprime: No such file"):
        read_source(tmp_path / "gone.eprime")


def test_mode_and_symbolic_link_survive(model):
    model.chmod(0o640)
    link = model.with_name("link.eprime")
    link.symlink_to(model.name)
    write_source(read_source(link), "new")
    assert link.is_symlink()
    assert model.read_text() == "new"
    assert model.stat().st_mode & 0o777 == 0o640


def assert_refused(source, text, cause):
    before = source.path.read_bytes()
    with pytest.raises(SourceError, match=cause):
        write_source(source, text)
    assert source.path.read_bytes() == before
    assert list(source.path.parent.iterdir()) == [source.path]


def test_a_full_disk_loses_nothing(model, monkeypatch):
    def no_space(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", no_space)
    assert_refused(read_source(model), "new", "No space left")


def test_a_read_only_file_is_left_alone(model):
    model.chmod(0o444)
    assert_refused(read_source(model), "new", "read-only")


def test_a_save_made_in_the_meantime_is_kept(model):
    source = read_source(model)
    model.write_text("saved by the editor")
    assert_refused(source, "new", "changed since it was read")


def test_text_that_the_encoding_lacks_is_refused(model):
    model.write_bytes(b"$ caf\xe9")
    assert_refused(read_source(model), "$ ≤", "cp1252 has no '≤'")
