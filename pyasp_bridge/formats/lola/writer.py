"""Write LoLA's place/transition nets, within what APT reads too."""

from collections.abc import Iterable, Iterator

from pyasp_bridge.formats.context import shown, warn
from pyasp_bridge.formats.names import encoded, identifiers
from pyasp_bridge.formats.net_builder import arcs_by_transition
from pyasp_bridge.models.net import Net

KEYWORDS = ("PLACE", "SAFE", "MARKING", "TRANSITION", "WEAK", "STRONG", "FAIR", "CONSUME", "PRODUCE")
# The version of what our comments hold.
COMMENT_VERSION = "1"

_IDENTIFIER = r"[A-Za-z_][A-Za-z0-9_]*"
# LoLA 2.0 keeps weights in 16 bits and tokens in 32, and cuts off the rest without a word.
_HEAVIEST_ARC = 2**16 - 1
_MOST_TOKENS = 2**32 - 2


def net_text(net: Net) -> Iterator[str]:
    _warn_of_large_numbers(net)
    # APT keeps places and transitions in one namespace.
    transitions = identifiers(net.transitions, _IDENTIFIER, KEYWORDS, prefix="t")
    places = identifiers([place.name for place in net.places], _IDENTIFIER, [*KEYWORDS, *transitions], prefix="p")
    comments = [f"place {x} ={encoded(p.name)}" for x, p in zip(places, net.places, strict=True) if x != p.name]
    for identifier, name in zip(transitions, net.transitions, strict=True):
        comments += [f"transition {identifier} ={encoded(name)}"] if identifier != name else []
        comments += [f"label {identifier} ={encoded(net.labels[name])}"] if name in net.labels else []
    takes, puts = arcs_by_transition(net)
    rows = [
        (identifier, takes[name], puts[name]) for identifier, name in zip(transitions, net.transitions, strict=True)
    ]
    if not places or not transitions:
        # The grammar needs one of each: an empty place, and a transition that waits for it.
        empty, never = identifiers(["empty", "never"], _IDENTIFIER, places + transitions)
        comments += [f"filler {empty}"] if transitions else [f"filler {empty}", f"filler {never}"]
        rows = rows or [(never, [(len(places), 1)], [])]
        places.append(empty)

    def listed(entries: Iterable[tuple[int, int]]) -> str:
        return ",".join(f" {places[index]}: {count}" for index, count in entries if count) + ";\n"

    yield f"PLACE {', '.join(places)};\n\n"
    yield "MARKING" + listed(enumerate(place.tokens for place in net.places))
    for identifier, taken, put in rows:
        yield f"\nTRANSITION {identifier}\n  CONSUME{listed(taken)}  PRODUCE{listed(put)}"
    if comments:
        yield "\n" + "".join(f"{{ petrasp-{comment} }}\n" for comment in (f"version {COMMENT_VERSION}", *comments))


def _warn_of_large_numbers(net: Net) -> None:
    for place in net.places:
        heaviest = max([0, *place.consume.values(), *place.produce.values()])
        for noun, number, most in (("weight", heaviest, _HEAVIEST_ARC), ("marking", place.tokens, _MOST_TOKENS)):
            if number > most:
                warn(f"LoLA 2.0 misreads a {noun} above {most}, such as {number} at the place {shown(place.name)}")
                return
