"""A data set's address in any of its usual forms, and the queries that go to it."""

import json
import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self
from urllib.parse import quote, unquote, unquote_plus, urlsplit

from archive.errors import UsageError
from archive.readers.errors import listed, quoted
from archive.readers.formats.erddap.metadata import TIME, Metadata

_PATH = re.compile(
    r"(?P<base>[\w./~%-]*?)/(?:(?:tabledap|griddap)/(?P<table>[\w.-]+?)(?:\.\w+)?"
    r"|(?:info|files)/(?P<page>[\w.-]+)(?:/index\.\w+)?)/?",
    re.ASCII,
)
_LANGUAGE = re.compile(r"(?<=/erddap)/[a-z]{2}(?:-[A-Z]{2})?$")  # its errors would be translated
_PART = re.compile(r'(?:"(?:\\.|[^"\\])*"|[^&])+')
_CONSTRAINT = re.compile(r"(\w+)(=~|!=|<=|>=|=|<|>)(.*)", re.DOTALL | re.ASCII)
_FORM = (
    "Give the address of a tabledap data set, such as https://HOST/erddap/tabledap/ID.html. "
    "Percent-encode any / ? # or @ in a password."
)


class Constraint(NamedTuple):
    variable: str
    operator: str
    value: str  # a text is in its double quotes

    def __str__(self) -> str:
        value = quote(self.value, safe="!'()*")
        return f"{self.variable}{quote(self.operator, safe='=!')}{value}"


@dataclass(frozen=True)
class Address:
    base: str
    dataset: str
    variables: tuple[str, ...] = ()  # none stands for all
    constraints: tuple[Constraint, ...] = ()
    unused: tuple[str, ...] = field(default=(), compare=False)  # its times and functions
    login: tuple[str, str] | None = field(default=None, compare=False, repr=False)

    @classmethod
    def parse(cls, url: str) -> Self:
        """No refusal repeats the address, since it may hold a password."""
        try:
            parts = urlsplit(url.strip())
            (parts.hostname or "").encode("idna"), parts.port
        except ValueError:
            raise UsageError(_FORM) from None
        path = _PATH.fullmatch(parts.path)
        host = parts.netloc.rpartition("@")[2].lower()
        if not (parts.scheme in ("http", "https") and re.fullmatch(r"[\w.:\[\]-]+", host) and path):
            raise UsageError(_FORM)
        if "/griddap/" in parts.path:
            raise UsageError("That data set is a grid. Download a point as NetCDF, and ingest it.")
        variables: list[str] = []
        constraints, unused = [], []
        for part in _PART.findall(unquote_plus(parts.query) if path["table"] else ""):
            if (found := _CONSTRAINT.fullmatch(part)) and found[1] != TIME:
                constraints.append(Constraint(*found.groups()))
            elif re.fullmatch(r"[\w,]+", part):
                variables += filter(None, part.split(","))
            elif name := re.match(r"\w+", part):  # what begins with a dot is for drawing
                unused.append("limits of time" if name[0] == TIME else f"{name[0]}()")
        return cls(
            f"{parts.scheme}://{host}{_LANGUAGE.sub('', path['base'])}",
            path["table"] or path["page"],
            tuple(variables),
            tuple(constraints),
            tuple(dict.fromkeys(unused)),
            (unquote(parts.username), unquote(parts.password or "")) if parts.username else None,
        )

    @property
    def page(self) -> str:
        return f"{self.base}/tabledap/{self.dataset}"

    def __str__(self) -> str:
        """As it is stored and shown: without a password, and the same however it was typed."""
        return f"{self.page}?{query(self.variables, self.constraints)}".removesuffix("?")

    def narrowed(self, where: Mapping[str, str], metadata: Metadata) -> Self:
        """With these values of variables, which replace what it says of them itself."""
        for name in (*where, *self.variables, *(each.variable for each in self.constraints)):
            if name not in metadata.variables:
                raise UsageError(
                    f"{self.dataset} has no variable {quoted(name)}. "
                    f"It has {listed(metadata.variables, 60)}."
                )
        if TIME in where:
            raise UsageError("--where picks a station or a depth. For a first year, give --since.")
        given = [each for each in self.constraints if each.variable not in where]
        given += [
            Constraint(name, "=", _literal(name, text, metadata)) for name, text in where.items()
        ]
        return replace(self, constraints=tuple(sorted(set(given))))


def query(variables: Iterable[str], constraints: Iterable[Constraint | str]) -> str:
    return "&".join([",".join(variables), *map(str, constraints)])


def _literal(name: str, text: str, metadata: Metadata) -> str:
    if name in metadata.texts:
        return json.dumps(re.sub(r'^"(.*)"$', r"\1", text))
    try:
        if math.isfinite(number := float(text)):
            return text.strip() if text.strip().isdecimal() else repr(number).removesuffix(".0")
    except ValueError:
        pass
    raise UsageError(f"--where {name} takes a number, not {quoted(text)}.")
