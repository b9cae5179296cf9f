"""For the site: a docstring's "plain, pure, bound" stays one entry. By itself, griffe gives all the first's type."""

from itertools import groupby
from typing import Any

from griffe import DocstringParameter, DocstringSectionParameters, Extension, Function


class SharedParameters(Extension):
    def on_function(self, *, func: Function, **_: Any) -> None:
        for section in func.docstring.parsed if func.docstring else ():
            if isinstance(section, DocstringSectionParameters):
                section.value = [
                    DocstringParameter(", ".join(parameter.name for parameter in shared), description=description)
                    for description, shared in groupby(section.value, lambda parameter: parameter.description)
                ]
