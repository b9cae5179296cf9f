"""Write a transition system or a net in a format."""

import os
from collections.abc import Iterable, Iterator
from importlib import import_module

from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net

from .atomic import write_atomically
from .catalogue import LTS_WRITERS, NET_WRITERS, WRITABLE, Path, format_named, format_of_path
from .context import listed, warn


def write(model: LTS | Net, path: Path, *, format: str | None = None) -> None:
    pieces = pieces_of(model, format or format_of_path(path))
    blocks = (piece.encode(errors="replace") for piece in pieces)
    write_atomically(path, _gzipped(blocks) if os.fspath(path).lower().endswith(".gz") else blocks)


def text_of(model: LTS | Net, format_name: str) -> str:
    return "".join(pieces_of(model, format_name))


def pieces_of(model: LTS | Net, format_name: str) -> Iterable[str]:
    """The text, a piece at a time, so that a large graph is never held whole."""
    if not isinstance(model, LTS | Net):
        raise TypeError(f"expected an LTS or a net, not {type(model).__name__}")
    is_net = isinstance(model, Net)
    module = import_module(f".{writer_of(format_name, is_net)}", __package__)
    _warn_of_losses(model, format_named(format_name, WRITABLE))
    pieces: Iterable[str] = module.net_text(model) if is_net else module.lts_text(model)
    return pieces


def writer_of(format_name: str, is_net: bool) -> str:
    """The module that writes a net or an LTS in the format; InputError if the format cannot hold one."""
    name = format_named(format_name, WRITABLE)
    writers, kind = (NET_WRITERS, "a net") if is_net else (LTS_WRITERS, "a transition system")
    if name not in writers:
        raise InputError(f"the format {name} cannot hold {kind}; use one of {', '.join(writers)}")
    return writers[name]


def _warn_of_losses(model: LTS | Net, format_name: str) -> None:
    """A table is not read again, and petrify's writer knows when its dummies can stand for the marks."""
    if format_name not in ("pnml", "petrify", "table"):
        warn_of_lost_marks(model, format_name)
    if isinstance(model, Net) and format_name not in ("pnml", "apt", "table"):
        warn_of_lost_final_markings(model, format_name)


def warn_of_lost_marks(model: LTS | Net, format_name: str) -> None:
    marked = (model.with_silent_apart or model).silent if isinstance(model, LTS) else model.silent
    if marked:
        warn(f"the format {format_name} cannot mark {listed(sorted(marked))} as silent; PNML keeps such marks")


def warn_of_lost_final_markings(net: Net, format_name: str) -> None:
    if net.final_markings:
        warn(f"the format {format_name} cannot hold final markings; PNML and .apt keep them")


def _gzipped(blocks: Iterable[bytes]) -> Iterator[bytes]:
    import zlib

    packer = zlib.compressobj(wbits=16 + zlib.MAX_WBITS)
    yield from map(packer.compress, blocks)
    yield packer.flush()
