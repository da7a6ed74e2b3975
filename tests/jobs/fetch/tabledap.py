"""A simulated ERDDAP server: it evaluates constraints on tables that the tests give it."""

import csv
import gzip
import io
import json
import operator
import re
from dataclasses import dataclass, field
from datetime import UTC, datetime
from urllib.parse import unquote_plus

NO_ROWS = "Not Found: Your query produced no matching results. (nRows = 0)"
OPERATORS = {">=": operator.ge, "<=": operator.le, "=": operator.eq}
OPERATORS |= {"<": operator.lt, ">": operator.gt}


def error(status, message=""):
    body = f"Error {{\n    code={status};\n    message={json.dumps(message)};\n}}\n".encode()
    return lambda handler: handler.send(body, status)


def iso(time):
    return time.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


@dataclass
class Table:
    info: list  # rows of type, variable, attribute, data type and value
    rows: list = field(default_factory=list)  # dictionaries

    @classmethod
    def described(cls, variables, first=None, **attributes):
        """Each variable is its attributes, with any "type" among them."""
        time = {"units": "seconds since 1970-01-01T00:00:00Z", "standard_name": "time"}
        time |= {"actual_range": f"{first.timestamp()}, {first.timestamp()}"} if first else {}
        info = [["attribute", "NC_GLOBAL", k, "String", v] for k, v in attributes.items()]
        for name, about in ({"time": time} | variables).items():
            info.append(["variable", name, "", about.get("type", "float"), ""])
            info += [["attribute", name, k, "String", v] for k, v in about.items() if k != "type"]
        return cls(info)

    @property
    def types(self):
        return {row[1]: row[3] for row in self.info if row[0] == "variable"}

    def unit(self, name):
        unit = next((row[4] for row in self.info if row[1:3] == [name, "units"]), "")
        return "UTC" if " since " in unit else unit

    def set(self, variable, attribute, value):
        self.info = [row for row in self.info if row[1:3] != [variable, attribute]]
        self.info.append(["attribute", variable, attribute, "String", value])

    def matching(self, constraints):
        rows, types = self.rows, self.types
        for constraint in constraints:
            name, sign, text = re.fullmatch(r"(\w+)(>=|<=|=|<|>)(.*)", constraint).groups()
            read = datetime.fromisoformat if name == "time" else float
            if types[name] == "String":
                assert text[0] == text[-1] == '"'
                read, text = str, json.loads(text)
            value, holds = read(text), OPERATORS[sign]
            rows = [row for row in rows if name in row and holds(read(row[name]), value)]
        return rows


class Tabledap:
    """`asked` has every decoded query, `sent` every CSV, and `faults` answers the next CSVs."""

    def __init__(self, origin):
        self.base, self.tables = f"{origin}/erddap", {}
        self.asked, self.sent, self.faults, self.logins = [], [], [], []
        self.most_rows, self.no_rows = None, error(404, NO_ROWS)

    def url(self, dataset):
        return f"{self.base}/tabledap/{dataset}.html"

    def periods(self):
        """The spans of time that were asked for since the last call."""
        found = [re.search(r"time>=(.*)&time<(.*)", query) for query in self.asked]
        self.asked.clear()
        return [tuple(map(datetime.fromisoformat, each.groups())) for each in found if each]

    def __call__(self, handler):
        path, _, raw = handler.path.partition("?")
        self.asked.append(unquote_plus(raw))
        self.logins.append(handler.headers["Authorization"])
        route = re.fullmatch(r"/erddap/(?:info/(\w+)/index\.json|tabledap/(\w+)\.(csv|json))", path)
        if route is None:
            return handler.send(b"<html><h1>Not Found</h1></html>", 404)
        if re.search(r'["<> ]', raw):  # as Tomcat does
            return handler.send(b"", 400)
        dataset = route[1] or route[2]
        if (table := self.tables.get(dataset)) is None:
            return error(404, f"Not Found: Currently unknown datasetID={dataset}")(handler)
        if route[1]:
            return handler.send(json.dumps({"table": {"rows": table.info}}).encode())
        listed, *constraints = unquote_plus(raw).split("&")
        names = listed.split(",") if listed else list(table.types)
        rows = table.matching(each for each in constraints if each != "distinct()")
        cells = [tuple(row.get(name, "NaN") for name in names) for row in rows]
        if route[3] == "json" and rows:
            kinds = [str if table.types[name] == "String" else json.loads for name in names]
            found = [[k(str(v)) for k, v in zip(kinds, row, strict=True)] for row in set(cells)]
            return handler.send(json.dumps({"table": {"rows": sorted(found)}}).encode())
        if not rows:
            return self.no_rows(handler)
        if self.most_rows and len(rows) > self.most_rows:
            return error(413, "Payload Too Large: Your query produced too much data.")(handler)
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows([names, map(table.unit, names), *cells])
        handler.body = text.getvalue().encode("iso-8859-1")
        if self.faults and (fault := self.faults.pop(0)):
            return fault(handler)
        self.sent.append(handler.body)
        assert "gzip" in handler.headers["Accept-Encoding"]
        packed = gzip.compress(handler.body, 1)
        return handler.send(
            packed, 200, {"Content-Encoding": "gzip", "Content-Length": len(packed)}
        )
