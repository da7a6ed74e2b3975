"""What a data set's info page says of it, and the part of that which its answers are read with."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

from archive.text import storable

TIME = "time"  # ERDDAP prescribes this name

_GLOBAL = "NC_GLOBAL"
_TEXT_TYPES = ("String", "char")
# Of the global attributes, many change with every row, or name people and internal addresses.
_OF_THE_WHOLE = re.compile(
    r"title|summary|comments?|notes?|remarks?|description|conventions|id|instrument|wmo_\w+"
    r"|(station|site|platform|spot|spotter)(_(id|code|name))?|(water|bottom|site\w*)_depth"
    r"|latitude|longitude|\w*datum|\w*direction\w*"
)
# The server has unpacked the values and made the times UTC, and the rest changes or is for drawing.
_NOT_OF_A_VARIABLE = re.compile(
    r"scale_factor|add_offset|_unsigned|actual_range|data_(min|max)|colorbar\w+|_chunksizes"
    r"|_coordinate\w+|ioos_category|\w*urn|\w*url|is_dead|time_?zone"
)


@dataclass
class Metadata:
    dataset: str
    attributes: dict[str, str] = field(default_factory=dict)  # by their names in lower case
    variables: dict[str, dict[str, str]] = field(default_factory=dict)  # each with its attributes
    texts: list[str] = field(default_factory=list)  # the variables that are no numbers

    @classmethod
    def of_info(cls, dataset: str, rows: Iterable[Sequence[Any]]) -> Self:
        """From rows of type, variable, attribute, data type and value."""
        metadata = cls(dataset)
        for row in rows:
            kind, variable, name, data_type, value = (storable(str(cell)) for cell in row)
            if variable == _GLOBAL:
                metadata.attributes[name.lower()] = value
            elif kind == "attribute":
                metadata.variables.setdefault(variable, {})[name.lower()] = value
            else:
                metadata.variables.setdefault(variable, {})
                metadata.texts += [variable] * (data_type in _TEXT_TYPES)
        return metadata

    def for_reading(self) -> dict[str, Any]:
        """The fields as they are kept with an answer: the same from one hour to the next."""
        attributes = {k: v for k, v in self.attributes.items() if _OF_THE_WHOLE.fullmatch(k)}
        variables = {
            name: {k: v for k, v in about.items() if not _NOT_OF_A_VARIABLE.fullmatch(k)}
            for name, about in self.variables.items()
        }
        return vars(self) | {"attributes": attributes, "variables": variables}

    def may_be_flag(self, name: str) -> bool:
        is_named = re.search("qc|flag|quality", name, re.IGNORECASE)
        return bool(is_named) or "flag_meanings" in self.variables[name]

    def vertical(self) -> str | None:
        """The variable that says how high or deep each row was measured."""
        for name, about in self.variables.items():
            is_vertical = name in ("depth", "altitude") or about.get("axis") == "Z"
            if is_vertical and name not in self.texts:
                return name
        return None
