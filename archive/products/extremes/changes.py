"""What a series' extremes were at one moment, to hold against those of the next run."""

from dataclasses import dataclass

from archive.model.extremes import sense_of
from archive.products.extremes import stored
from archive.store.queries.results import Answer, Results, Row


@dataclass(frozen=True)
class State:
    headline: Answer
    threshold: float | None
    events: list[Row]  # the most extreme first
    sign: int  # −1 for low extremes

    @classmethod
    def read(cls, results: Results) -> "State":
        threshold = stored.default_fit(results).get("threshold")
        sign = sense_of(results.series.variable).sign
        return cls(stored.headline(results), threshold, stored.events(results).rows, sign)

    def lacks(self, events: list[Row]) -> list[Row]:
        """Those of `events` that were not there, though high enough to have counted."""
        if self.threshold is None:
            return []
        peaks = {(event["peak_time"], event["value"]) for event in self.events}
        return [
            event
            for event in events
            if self.sign * event["fitted_value"] > self.sign * self.threshold
            and (event["peak_time"], event["value"]) not in peaks
            and not self._holds(event)
        ]

    def _holds(self, part: Row) -> bool:
        """Another threshold or declustering interval can split an event: its parts are no news."""
        return any(
            event["start_time"] <= part["peak_time"] <= event["end_time"]
            and self.sign * event["value"] >= self.sign * part["value"]
            for event in self.events
        )
