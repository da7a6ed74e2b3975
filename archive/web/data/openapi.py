"""The OpenAPI description, made from the relations and their comments."""

from typing import Any

from archive.version import __version__
from archive.web.data.answer import MEDIA_TYPES
from archive.web.data.question import (
    FORMATS,
    MOST_PAGE_ROWS,
    NULL,
    PAGE_ROWS,
    filters_of,
    options_of,
)
from archive.web.data.relations import OBSERVATIONS, Column, Relation, Relations

API = "/api/v1"

Json = dict[str, Any]

_TEXT = {"type": "string"}
_TIME = _TEXT | {"format": "date-time"}
_VALUES: dict[str, Json] = {
    "int8": {"type": "integer"},
    "float8": {"type": "number"},
    "bool": {"type": "boolean"},
    "timestamptz": _TIME,
    "text": _TEXT,
}
_OPTIONS: dict[str, tuple[str, Json]] = {
    "from": ("The first `{time}` to give: a date or a time, UTC unless it has an offset.", _TEXT),
    "to": ("The first `{time}` to leave out.", _TEXT),
    "format": ("CSV has all rows at once, unless `limit` is given.", _TEXT | {"enum": FORMATS}),
    "limit": (
        f"The rows of a page. JSON has {PAGE_ROWS} unless this is given.",
        {"type": "integer", "minimum": 1, "maximum": MOST_PAGE_ROWS},
    ),
    "after": ("Where the last page ended. Only the Link header gives it.", _TEXT),
}
_REFUSALS = {
    "400": "A parameter or the Host header makes no sense.",
    "401": "The token is missing or wrong.",
    "403": "The service's database role may not read this.",
    "404": "There is no such station, source, variable or level.",
    "409": "The rows have changed since the last page.",
    "414": "The address is too long.",
    "422": "The answer would pass the limit of time or size.",
    "503": "The database does not answer, or the service is busy.",
}
_ABOUT = (
    "Read-only. Times are UTC. A column's name filters: give it again for any of several values, "
    f"and leave it empty or write {NULL} for NULL. JSON has null for NaN and infinities too."
)
_ONE_SOURCE = (
    " The rows are of one source: the one named, else the station's default one, else the only"
    " one that holds the variable."
)


def description(relations: Relations, needs_token: bool) -> Json:
    station = {"name": "station", "in": "path", "required": True, "schema": _TEXT}
    station["description"] = "The station's code, percent-encoded."
    paths = {f"{API}/stations": _rows(relations.stations, [])}
    for name, relation in relations.of_a_station.items():
        paths[f"{API}/stations/{{station}}/{name}"] = _rows(relation, [station])
    well = _json(_object({"status": {"const": "ok"}}))
    paths["/health"] = _get("health", "Whether the database answers.", [], {"content": well})
    itself = _json({"type": "object"})
    paths["/openapi.json"] = _get("openapi", "This description.", [], {"content": itself})
    refusal = _json(_object({"detail": _TEXT | {"description": "The cause."}}))
    return {
        "openapi": "3.1.0",
        "info": {"title": "metocean-archive", "version": __version__, "description": _ABOUT},
        "paths": paths,
        "security": [{"basic": []}, {"bearer": []}] if needs_token else [],
        "components": {
            "responses": {
                status: {"description": text, "content": refusal}
                for status, text in _REFUSALS.items()
            },
            "securitySchemes": {s: {"type": "http", "scheme": s} for s in ("basic", "bearer")},
        },
    }


def _rows(relation: Relation, in_path: list[Json]) -> Json:
    parameters = [_filter(name, relation.columns[name]) for name in filters_of(relation)]
    for name in options_of(relation):
        meaning, schema = _OPTIONS[name]
        parameters.append(_parameter(name, meaning.format(time=relation.time), schema))
    row = _object({name: _cell(column) for name, column in relation.columns.items()})
    link = {"description": 'The next page, with rel="next", if there is one.', "schema": _TEXT}
    answer = {
        "headers": {"Link": link},
        "content": _json({"type": "array", "items": row}) | {MEDIA_TYPES["csv"]: {"schema": _TEXT}},
    }
    meaning = relation.meaning + _ONE_SOURCE * (relation.name == OBSERVATIONS)
    return _get(relation.name, meaning, in_path + parameters, answer)


def _get(name: str, meaning: str, parameters: list[Json], answer: Json) -> Json:
    refusals = {status: {"$ref": f"#/components/responses/{status}"} for status in _REFUSALS}
    responses = {"200": {"description": "The answer."} | answer} | refusals
    operation = {"operationId": name, "description": meaning, "parameters": parameters}
    return {"get": operation | {"responses": responses}}


def _filter(name: str, column: Column) -> Json:
    """A time may be a bare date, which the format `date-time` would forbid."""
    if column.type in ("text", "timestamptz"):
        return _parameter(name, column.meaning, {"type": "array", "items": _TEXT})
    value = {"anyOf": [_VALUES[column.type], _TEXT | {"enum": [NULL, ""]}]}
    return _parameter(name, column.meaning, {"type": "array", "items": value})


def _parameter(name: str, meaning: str, schema: Json) -> Json:
    return {"name": name, "in": "query", "description": meaning, "schema": schema}


def _cell(column: Column) -> Json:
    if column.type == "jsonb":
        return {"description": column.meaning}
    schema = _VALUES[column.type.removesuffix("[]")]
    if column.type.endswith("[]"):
        schema = {"type": "array", "items": _or_null(schema)}
    may_be_null = column.nullable or column.type == "float8"
    return (_or_null(schema) if may_be_null else schema) | {"description": column.meaning}


def _or_null(schema: Json) -> Json:
    return schema | {"type": [schema["type"], "null"]}


def _object(properties: Json) -> Json:
    return {"type": "object", "properties": properties, "required": list(properties)}


def _json(schema: Json) -> Json:
    return {MEDIA_TYPES["json"]: {"schema": schema}}
