"""Which class of nets contains which."""

# The classes directly below each one. A net of one of them is a net of the class, whatever its side conditions.
_BELOW = {
    "mg": (),
    "cf": ("mg",),
    "efc": ("mg",),
    "ec": ("cf", "efc"),
    "rac-strict": ("mg",),
    "rac": ("efc", "rac-strict"),
    "brac": ("rac",),
    "ac": ("brac",),
    "wcp": ("brac", "ec"),
    "wac": ("ac", "ec"),
    "plain": ("ac",),
    "general": ("wcp", "wac", "plain"),
}


def subclasses(name: str) -> frozenset[str]:
    """The classes whose nets all lie in this one, itself aside."""
    return frozenset(_BELOW[name]).union(*map(subclasses, _BELOW[name]))
